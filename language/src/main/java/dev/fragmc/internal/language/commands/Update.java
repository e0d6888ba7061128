package dev.fragmc.internal.language.commands;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.language.explore.Code;
import dev.fragmc.internal.language.explore.CodeCompiler;
import dev.fragmc.internal.language.explore.StateLayout;
import dev.fragmc.internal.language.explore.StateMemo;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.Calls;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.logic.query.Operator;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The compiled assignments of one branch. Constant ones are a mask and a pattern per word. */
final class Update {
  private final StateLayout layout;
  private final int[] words;
  private final long[] masks;
  private final long[] patterns;
  private final CommandModel.Assignment[] assignments;
  private final StateLayout.Field[] fields;
  private final Code[] values;

  // Where a value is a variable plus a number, as most are, those two stand in for its code.
  private final StateLayout.@Nullable Field[] sources;
  private final long[] offsets;

  private final List<CommandModel.Assignment> all;

  Update(List<CommandModel.Assignment> given, CodeCompiler compiler) {
    layout = compiler.layout();
    all = given;
    IntArrayList touched = new IntArrayList(1);
    long[] maskOf = new long[given.size()];
    long[] patternOf = new long[given.size()];
    List<CommandModel.Assignment> computed = new ArrayList<>();
    for (CommandModel.Assignment assignment : given) {
      StateLayout.Field field = layout.field(assignment.variable());
      long value =
          assignment.value() instanceof Term.Value known && known.constant().value().isWhole()
              ? known.constant().value().numerator().longValue()
              : Long.MAX_VALUE;
      if (value < field.low() || value > field.high()) {
        // A constant out of range is an error only if the branch is ever taken.
        computed.add(assignment);
        continue;
      }
      if (!touched.contains(field.word())) {
        touched.add(field.word());
      }
      maskOf[touched.indexOf(field.word())] |= field.mask();
      patternOf[touched.indexOf(field.word())] |= field.encode(value);
    }
    words = touched.toIntArray();
    masks = Arrays.copyOf(maskOf, words.length);
    patterns = Arrays.copyOf(patternOf, words.length);
    assignments = computed.toArray(new CommandModel.Assignment[0]);
    fields = new StateLayout.Field[assignments.length];
    values = new Code[assignments.length];
    sources = new StateLayout.Field[assignments.length];
    offsets = new long[assignments.length];
    for (int i = 0; i < assignments.length; i++) {
      fields[i] = layout.field(assignments[i].variable());
      values[i] =
          assignments[i].value().type() == Type.DOUBLE
              ? ifWhole(assignments[i])
              : compiler.compile(assignments[i].value());
      if (assignments[i].value() instanceof Term.Call call
          && call.operator() == Operator.SUM
          && call.operands().size() == 2) {
        for (int side = 0; side < 2; side++) {
          if (call.operands().get(side) instanceof Term.Read read
              && call.operands().get(1 - side) instanceof Term.Value step
              && step.type() == Type.INT
              && step.constant().value().bits() < Integer.SIZE) {
            sources[i] = layout.field(read.variable());
            offsets[i] = step.constant().value().numerator().longValue();
          }
        }
      }
    }
  }

  /** A real variable is held as an integer multiple of itself, which must come out exactly. */
  private Code ifWhole(CommandModel.Assignment assignment) {
    StateMemo<Constant> memo = new StateMemo<>(layout, assignment.value().variables());
    Function<long[], Constant> exact =
        state -> Calls.evaluate(assignment.value(), variable -> layout.value(state, variable));
    return state -> {
      Constant value = memo.get(state, exact);
      if (value.isRounded() || !value.value().isWhole() || value.value().bits() >= Long.SIZE) {
        throw assignment
            .place()
            .error(
                "the update sets '"
                    + layout.variables().get(assignment.variable()).name()
                    + "' to "
                    + value
                    + " in state "
                    + layout.describe(state)
                    + "; a real variable is supported only while this is a 32-bit integer");
      }
      return value.value().numerator().longValue();
    };
  }

  List<CommandModel.Assignment> assignments() {
    return all;
  }

  /** Writes the new values, computed from {@code state}, into the successor at {@code start}. */
  void apply(long[] state, long[] successors, int start) {
    for (int i = 0; i < words.length; i++) {
      successors[start + words[i]] = (successors[start + words[i]] & ~masks[i]) | patterns[i];
    }
    for (int i = 0; i < values.length; i++) {
      StateLayout.Field source = sources[i];
      long value = source == null ? values[i].run(state) : source.read(state) + offsets[i];
      if (value < fields[i].low() || value > fields[i].high()) {
        throw outOfRange(i, value, state);
      }
      fields[i].write(successors, start, value);
    }
  }

  private FragmcException outOfRange(int index, long value, long[] state) {
    return assignments[index]
        .place()
        .error(
            "the update sets '"
                + layout.variables().get(assignments[index].variable()).name()
                + "' to "
                + value
                + ", outside its range ["
                + fields[index].low()
                + ".."
                + fields[index].high()
                + "], in state "
                + layout.describe(state));
  }
}
