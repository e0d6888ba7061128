package dev.fragmc.internal.algebra.incremental;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Monitor;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.OptionalInt;

/**
 * Frees divisors of steps that they only seem to depend on. Elimination without subtraction divides
 * by sums such as p + c·s/(s+f) + c·f/(s+f). That is p + c, but as it stands it ties each state to
 * all those behind it, and makes a linear recurrence look like none.
 */
final class Divisors {
  private static final int MAX_WINDOW = 24;

  /** A shallower divisor ties up too little to be worth a search. */
  private static final int LEAST_DEPTH = 6;

  private final Program program;
  private final Circuit circuit;
  private final int[] depths;
  private final int[] nodes;

  private Divisors(Program program) {
    this.program = program;
    circuit = new Circuit(program.parameters(), false);
    depths = new int[program.size()];
    nodes = new int[program.size()];
  }

  /** A program for the same function as the first output, with a value just where that has one. */
  static Program untied(Program program, Monitor monitor) {
    BitSet divisors = divisorsOf(program);
    if (divisors.isEmpty()) {
      return program;
    }
    Divisors work = new Divisors(program);
    for (int step = 0; step < program.size(); step++) {
      if (step % 1024 == 0) {
        monitor.check();
      }
      work.nodes[step] = work.rebuilt(step, divisors.get(step));
    }
    Program untied = new Program(work.circuit, work.nodes[program.output(0)]);
    BitSet kept = new BitSet();
    divisorsOf(untied).stream().forEach(step -> kept.set(untied.origin(step)));
    // A divisor that has gone would no longer show where the formula has no value.
    boolean complete =
        divisors.stream()
            .map(step -> work.nodes[step])
            .allMatch(node -> kept.get(node) || work.circuit.isConstant(node));
    return complete ? untied : program;
  }

  private static BitSet divisorsOf(Program program) {
    BitSet divisors = new BitSet();
    for (int step = 0; step < program.size(); step++) {
      if (program.isOperation(step) && program.op(step) == Op.DIVIDE) {
        divisors.set(program.right(step));
      }
    }
    return divisors;
  }

  private int rebuilt(int step, boolean divides) {
    if (!program.isOperation(step)) {
      return program.isConstant(step)
          ? circuit.constant(program.constant(step))
          : circuit.parameter(program.left(step));
    }
    depths[step] = 1 + Math.max(depths[program.left(step)], depths[program.right(step)]);
    if (divides && depths[step] >= LEAST_DEPTH) {
      Window window = new Window(program, depths, step);
      boolean hasQuotient = false;
      Op last = window.widen();
      for (int size = 1; last != null && size < MAX_WINDOW; size++, last = window.widen()) {
        hasQuotient |= last == Op.DIVIDE;
        OptionalInt node =
            hasQuotient && last == Op.ADD && window.ignores(window.deepest())
                ? withoutIgnored(window)
                : OptionalInt.empty();
        if (node.isPresent()) {
          return node.getAsInt();
        }
      }
    }
    return apply(program.op(step), nodes[program.left(step)], nodes[program.right(step)]);
  }

  /** The window with 1 for its deepest input, and 0 or else 1 for the others that it ignores. */
  private OptionalInt withoutIgnored(Window window) {
    IntArrayList zeros = new IntArrayList();
    IntArrayList ones = IntArrayList.of(window.deepest());
    for (int input : window.inputs()) {
      if (input != window.deepest() && window.ignores(input)) {
        zeros.add(input);
      }
    }
    if (!window.allows(zeros, ones)) {
      ones.addAll(zeros);
      zeros.clear();
    }
    try {
      return window.allows(zeros, ones)
          ? OptionalInt.of(
              window.<Integer>fold(
                  step ->
                      zeros.contains(step)
                          ? Circuit.ZERO
                          : ones.contains(step) ? Circuit.ONE : nodes[step],
                  this::apply))
          : OptionalInt.empty();
    } catch (ArithmeticException | TooClose inputsAreRelated) {
      return OptionalInt.empty();
    }
  }

  private int apply(Op op, int a, int b) {
    return op == Op.DIVIDE ? circuit.quotient(a, b) : circuit.apply(op, a, b);
  }
}
