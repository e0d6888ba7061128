package dev.fragmc.internal.runtime.code;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.numerics.SparsePattern;
import dev.fragmc.internal.runtime.CoredForm;
import dev.fragmc.internal.runtime.Document;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A formula with a numeric core as whole numbers, which the solver in exported code runs. They
 * start with the count of steps, the step of the value and where the steps start. Constants and
 * systems follow, and then three numbers for each step: its {@link Kind} and two operands.
 */
final class Tape {
  /** What a step does. The solvers know these by their position. */
  private enum Kind {
    // The operands say how many steps back theirs are.
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    /** With its index. */
    PARAMETER,
    /** With where it is. */
    CONSTANT,
    // Requirements on the step so far back.
    PROBABILITY,
    RATE,
    REWARD,
    SUM,
    /** With where it is, and how many results follow. */
    SYSTEM,
    /** With its exit or -1 for the reward, and 1 if it is the chance of all other exits. */
    RESULT
  }

  private static final int BASE = 26;
  private static final int LOW_BITS = 26;

  private final CoredForm form;
  private final Monitor monitor;
  private final IntArrayList data = IntArrayList.of(0, 0, 0);
  private final IntArrayList code = new IntArrayList();
  // The step of each node of the form's circuit, so that stages share their equations.
  private final Int2IntOpenHashMap stepOfNode = new Int2IntOpenHashMap();
  // The step of each unknown, and of 1 less it.
  private final Int2IntOpenHashMap stepOfUnknown = new Int2IntOpenHashMap();
  private final Int2IntOpenHashMap stepOfComplement = new Int2IntOpenHashMap();

  Tape(CoredForm form, Document document, Function<Core, SystemPlan> planner, Monitor monitor) {
    this.form = form;
    this.monitor = monitor;
    addRequirements(document);
    BitSet wanted = new BitSet();
    BitSet complemented = new BitSet();
    programs(form).forEach(program -> noteUses(program, wanted, complemented));
    for (int stage = 0; stage < form.stages().size(); stage++) {
      Core core = form.stages().get(stage).core();
      int at = addSystem(core, add(form.labels(stage), stepOfNode), planner.apply(core));
      addResults(form.stages().get(stage), at, wanted, complemented);
    }
    data.set(1, add(form.formula(), stepOfNode)[0]);
    data.set(0, code.size() / 3);
    data.set(2, data.size());
    data.addAll(code);
  }

  /** Those of all labels, and of the formula. */
  static List<Program> programs(CoredForm form) {
    return Stream.concat(
            IntStream.range(0, form.stages().size()).mapToObj(form::labels),
            Stream.of(form.formula()))
        .toList();
  }

  int count() {
    return data.size();
  }

  /** The numbers in base 26, each with a small letter last. Odd ones stand for negatives. */
  String text() {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < data.size(); i++) {
      long number = Integer.toUnsignedLong((data.getInt(i) << 1) ^ (data.getInt(i) >> 31));
      int start = text.length();
      text.append((char) ('a' + number % BASE));
      for (number /= BASE; number > 0; number /= BASE) {
        text.insert(start, (char) ('A' + number % BASE));
      }
    }
    return text.toString();
  }

  /** Checks what the model requires of the parameters that the formula has. */
  private void addRequirements(Document document) {
    List<Requirement> all = document.requirements();
    if (all.isEmpty()) {
      return;
    }
    Program whole = new Program(document.circuit(), nodes(all));
    BitSet used = form.usedParameters();
    BitSet unknown = new BitSet();
    for (int step = 0; step < whole.size(); step++) {
      unknown.set(
          step,
          whole.isOperation(step)
              ? unknown.get(whole.left(step)) || unknown.get(whole.right(step))
              : whole.isParameter(step)
                  ? !used.get(whole.left(step))
                  : !Schedule.fitsDouble(whole, step));
    }
    List<Requirement> kept =
        IntStream.range(0, all.size())
            .filter(i -> !unknown.get(whole.output(i)))
            .mapToObj(all::get)
            .toList();
    int[] steps = add(new Program(document.circuit(), nodes(kept)), new Int2IntOpenHashMap());
    for (int i = 0; i < steps.length; i++) {
      Kind kind =
          switch (kept.get(i).kind()) {
            case PROBABILITY -> Kind.PROBABILITY;
            case RATE -> Kind.RATE;
            case REWARD -> Kind.REWARD;
            case SUM -> Kind.SUM;
          };
      emit(kind, back(steps[i]), 0);
    }
  }

  private static int[] nodes(List<Requirement> requirements) {
    return requirements.stream().mapToInt(Requirement::node).toArray();
  }

  private void noteUses(Program program, BitSet wanted, BitSet complemented) {
    wanted.or(program.usedParameters());
    for (int step = 0; step < program.size(); step++) {
      if (isComplement(program, step)) {
        complemented.set(program.left(program.right(step)));
      }
    }
  }

  private static boolean isComplement(Program program, int step) {
    return program.isOperation(step)
        && program.op(step) == Op.SUBTRACT
        && program.isParameter(program.right(step))
        && program.isConstant(program.left(step))
        && program.constant(program.left(step)).equals(Constant.ONE);
  }

  /** 1 less the chance of an exit is solved for as that of the others, so that nothing cancels. */
  private void addResults(CoredForm.Stage stage, int at, BitSet wanted, BitSet complemented) {
    int system = emit(Kind.SYSTEM, at, 0);
    for (int result = 0; result < stage.unknowns().length; result++) {
      int unknown = stage.unknowns()[result];
      int exit = result < stage.core().wantedExits() ? result : -1;
      if (wanted.get(unknown)) {
        stepOfUnknown.put(unknown, emit(Kind.RESULT, exit, 0));
      }
      if (exit >= 0 && complemented.get(unknown)) {
        stepOfComplement.put(unknown, emit(Kind.RESULT, exit, 1));
      }
    }
    code.set(3 * system + 2, back(system) - 1);
  }

  /** Adds the steps that are not there yet, and gives that of each output. */
  private int[] add(Program program, Int2IntOpenHashMap known) {
    int[] steps = new int[program.size()];
    for (int step = 0; step < steps.length; step++) {
      Export.checkpoint(program, step, monitor);
      steps[step] = known.getOrDefault(program.origin(step), -1);
      if (steps[step] < 0) {
        steps[step] = addStep(program, step, steps);
        known.put(program.origin(step), steps[step]);
      }
    }
    return IntStream.range(0, program.outputCount()).map(i -> steps[program.output(i)]).toArray();
  }

  private int addStep(Program program, int step, int[] steps) {
    int left = program.left(step);
    if (program.isConstant(step)) {
      return addConstant(Schedule.literal(program, step), program.constant(step));
    }
    if (program.isParameter(step)) {
      return left < form.parameters() ? emit(Kind.PARAMETER, left, 0) : stepOfUnknown.get(left);
    }
    int right = program.right(step);
    if (isComplement(program, step) && stepOfComplement.containsKey(program.left(right))) {
      return stepOfComplement.get(program.left(right));
    }
    Kind kind =
        switch (program.op(step)) {
          case ADD -> Kind.ADD;
          case SUBTRACT -> Kind.SUBTRACT;
          case MULTIPLY -> Kind.MULTIPLY;
          case DIVIDE -> Kind.DIVIDE;
        };
    return emit(kind, back(steps[left]), back(steps[right]));
  }

  /** Two halves of its digits, its exponent, and that of its relative error or else 0. */
  private int addConstant(double value, Constant constant) {
    int exponent = Math.getExponent(value) - 52;
    long digits = (long) Math.scalb(value, -exponent);
    double error =
        constant.error() + (Rational.ofBinary(value).equals(constant.value()) ? 0 : 0x1p-53);
    int at = data.size();
    data.add((int) (digits >> LOW_BITS));
    data.add((int) (digits & ((1 << LOW_BITS) - 1)));
    data.add(exponent);
    data.add(error == 0 ? 0 : error >= 0.5 ? 1 : Math.getExponent(error) + 1);
    return emit(Kind.CONSTANT, at, 0);
  }

  /**
   * Eight numbers, then the step of each label, the entries in each row, each entry's target less
   * its state, each entry's label, each state's reward, and the order as differences.
   */
  private int addSystem(Core core, int[] labels, SystemPlan plan) {
    SparsePattern pattern = core.pattern();
    IntArrayList degrees = new IntArrayList();
    IntArrayList offsets = new IntArrayList();
    IntArrayList weights = new IntArrayList();
    for (int state = 0; state < core.states(); state++) {
      if (state % 4096 == 0) {
        monitor.check();
      }
      int[] entries = IntStream.range(pattern.start(state), pattern.end(state)).toArray();
      IntArrays.quickSort(entries, (a, b) -> Integer.compare(pattern.target(a), pattern.target(b)));
      int before = offsets.size();
      for (int entry : entries) {
        if (pattern.target(entry) != state) {
          offsets.add(pattern.target(entry) - state);
          weights.add(core.weights()[entry]);
        }
      }
      degrees.add(offsets.size() - before);
    }
    int[] rewards =
        core.rewards() == null ? new int[0] : Arrays.copyOf(core.rewards(), core.states());
    int[] order = plan.order();
    int at = data.size();
    data.addAll(
        IntArrayList.of(
            core.states(),
            offsets.size(),
            labels.length,
            core.isAverage() ? 1 : 0,
            plan.direct() ? 1 : 0,
            plan.patience(),
            rewards.length,
            order.length));
    data.addElements(data.size(), labels);
    data.addAll(degrees);
    data.addAll(offsets);
    data.addAll(weights);
    data.addElements(data.size(), rewards);
    for (int i = 0; i < order.length; i++) {
      data.add(order[i] - (i == 0 ? 0 : order[i - 1]));
    }
    return at;
  }

  private int back(int step) {
    return code.size() / 3 - step;
  }

  @SuppressWarnings("EnumOrdinal")
  private int emit(Kind kind, int first, int second) {
    code.add(kind.ordinal());
    code.add(first);
    code.add(second);
    return code.size() / 3 - 1;
  }
}
