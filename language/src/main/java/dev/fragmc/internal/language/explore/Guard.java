package dev.fragmc.internal.language.explore;

import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.NoValue;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.logic.query.Operator;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.List;

/**
 * A compiled conjunction. All its conjuncts of the form x=3, b and !b become one masked comparison
 * per word; the others follow in their order.
 */
public final class Guard implements Code {
  private final Int2LongOpenHashMap required = new Int2LongOpenHashMap(4);
  private final int[] words;
  private final long[] masks;
  private final long[] patterns;
  private final Code[] rest;
  private boolean impossible;

  public Guard(List<Term> conjuncts, CodeCompiler compiler) {
    StateLayout layout = compiler.layout();
    List<Code> others = new ArrayList<>();
    for (Term conjunct : conjuncts) {
      if (!requireEquality(conjunct, layout)) {
        others.add(compiler.compile(conjunct));
      }
    }
    rest = others.toArray(new Code[0]);
    IntArrayList touched = new IntArrayList();
    LongArrayList maskList = new LongArrayList();
    LongArrayList patternList = new LongArrayList();
    for (int variable : required.keySet().toIntArray()) {
      StateLayout.Field field = layout.field(variable);
      if (!touched.contains(field.word())) {
        touched.add(field.word());
        maskList.add(0);
        patternList.add(0);
      }
      int at = touched.indexOf(field.word());
      maskList.set(at, maskList.getLong(at) | field.mask());
      patternList.set(at, patternList.getLong(at) | field.encode(required.get(variable)));
    }
    words = touched.toIntArray();
    masks = maskList.toLongArray();
    patterns = patternList.toLongArray();
  }

  /** The operands of a conjunction, with inner conjunctions opened. */
  public static List<Term> conjuncts(Term term) {
    if (!(term instanceof Term.Call call) || call.operator() != Operator.AND) {
      return List.of(term);
    }
    List<Term> conjuncts = new ArrayList<>();
    for (Term operand : call.operands()) {
      conjuncts.addAll(conjuncts(operand));
    }
    return conjuncts;
  }

  private boolean requireEquality(Term conjunct, StateLayout layout) {
    if (conjunct instanceof Term.Value value) {
      impossible |= value.constant().value().signum() == 0;
      return true;
    }
    if (conjunct instanceof Term.Read read) {
      return require(read, 1, layout);
    }
    if (!(conjunct instanceof Term.Call call)) {
      return false;
    }
    List<Term> operands = call.operands();
    if (call.operator() == Operator.NOT && operands.get(0) instanceof Term.Read read) {
      return require(read, 0, layout);
    }
    for (int side = 0; call.operator() == Operator.EQUAL && side < 2; side++) {
      if (operands.get(side) instanceof Term.Read read
          && operands.get(1 - side) instanceof Term.Value value
          && value.type() != Type.DOUBLE) {
        return require(read, value.constant().value().numerator().longValue(), layout);
      }
    }
    return false;
  }

  private boolean require(Term.Read read, long value, StateLayout layout) {
    StateLayout.Field field = layout.field(read.variable());
    if (value < field.low()
        || value > field.high()
        || required.getOrDefault(read.variable(), value) != value) {
      impossible = true;
    } else {
      required.put(read.variable(), value);
    }
    return true;
  }

  /** The value that the guard demands of each variable that it pins. */
  public Int2LongOpenHashMap required() {
    return required;
  }

  public boolean isImpossible() {
    return impossible;
  }

  /**
   * Whether it holds. Where it has no value, that is {@code orUndefined} or else a {@link NoValue}.
   */
  public boolean holds(long[] state, boolean orUndefined) {
    try {
      return run(state) != 0;
    } catch (NoValue e) {
      if (!orUndefined) {
        throw e;
      }
      return true;
    }
  }

  @Override
  public long run(long[] state) {
    for (int i = 0; i < words.length; i++) {
      if ((state[words[i]] & masks[i]) != patterns[i]) {
        return 0;
      }
    }
    return impossible ? 0 : decide(rest, 0, state);
  }

  /**
   * A conjunction, which a part with the value 0 decides, or a disjunction, which a 1 decides.
   * Parts with no value matter only if no other decides it.
   */
  static long decide(Code[] parts, long deciding, long[] state) {
    NoValue fault = null;
    for (Code part : parts) {
      try {
        if (part.run(state) == deciding) {
          return deciding;
        }
      } catch (NoValue e) {
        fault = fault == null ? e : fault;
      }
    }
    if (fault != null) {
      throw fault;
    }
    return deciding ^ 1;
  }
}
