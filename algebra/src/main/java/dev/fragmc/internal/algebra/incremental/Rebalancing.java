package dev.fragmc.internal.algebra.incremental;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.ProgramBuilder;
import dev.fragmc.internal.common.Monitor;
import it.unimi.dsi.fastutil.ints.Int2IntArrayMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a program's {@link LinearRuns} as trees, so that a parameter reaches the logarithm of a
 * run and not all of it. The steps of runs are the unknowns of a triangular linear system. Each
 * round substitutes some that are no neighbours into their users, as cyclic reduction does. That
 * brings in no subtraction, and keeps every divisor.
 */
final class Rebalancing {
  private static final int NONE = -1;

  /** Substituting an unknown with more terms or users makes the rest too dense. */
  private static final int MAX_DEGREE = 4;

  /** An equation carries so many shared steps as factors; further ones go into its offset. */
  private static final int MAX_SHARED = 3;

  /** The rounds end when one substitutes less than one in so many. */
  private static final int LEAST_PROGRESS = 32;

  /** A step as an offset plus multiples of earlier unknowns, and of steps that many share. */
  private static final class Equation {
    final Int2IntArrayMap coefficients = new Int2IntArrayMap(2);
    final Int2IntArrayMap shared = new Int2IntArrayMap();
    final IntArrayList users = new IntArrayList(2);
    int offset = NONE;
    int changedInRound;
  }

  private final Program program;
  private final Monitor monitor;
  private final @Nullable Equation[] equations;

  // A term is a step of the program, one of these two numbers, or an operation on terms after them.
  private final int one;
  private final int minusOne;
  private final List<Op> ops = new ArrayList<>();
  private final IntArrayList operands = new IntArrayList();

  private Rebalancing(Program program, Monitor monitor) {
    this.program = program;
    this.monitor = monitor;
    equations = new Equation[program.size()];
    one = program.size();
    minusOne = one + 1;
  }

  /** A program for the same function as the first output, with a value where that has one. */
  static Program of(Program program, Monitor monitor) {
    Rebalancing work = new Rebalancing(program, monitor);
    work.contract(work.setUp(new LinearRuns(program)));
    return work.written();
  }

  /** Makes the equations, and gives the unknowns that may be substituted. */
  private IntArrayList setUp(LinearRuns runs) {
    IntArrayList unknowns = new IntArrayList();
    for (int step = 0; step < equations.length; step++) {
      if (!program.isOperation(step)
          || !(runs.isInner(step)
              || runs.isInner(program.left(step))
              || runs.isInner(program.right(step)))) {
        continue;
      }
      equations[step] = new Equation();
      for (int side = 0; side < 2; side++) {
        if (runs.isLinear(step, side)) {
          int operand = runs.operand(step, side);
          int coefficient = coefficient(program.op(step), side, runs.operand(step, 1 - side));
          if (runs.isInner(operand)) {
            addMultiple(step, coefficient, operand);
          } else if (runs.isShared(operand)) {
            addShared(equation(step), coefficient, operand);
          } else {
            equation(step).offset = sum(equation(step).offset, product(coefficient, operand));
          }
        }
      }
      if (!runs.isLinear(step, 0) && !runs.isLinear(step, 1)) {
        equation(step).offset = term(program.op(step), program.left(step), program.right(step));
      }
      if (runs.isInner(step)) {
        unknowns.add(step);
      }
    }
    return unknowns;
  }

  private int coefficient(Op op, int side, int other) {
    return switch (op) {
      case ADD -> one;
      case SUBTRACT -> side == 0 ? one : minusOne;
      case MULTIPLY -> other;
      case DIVIDE -> term(Op.DIVIDE, one, other);
    };
  }

  private void contract(IntArrayList unknowns) {
    int before = Integer.MAX_VALUE;
    for (int round = 1; before - unknowns.size() > unknowns.size() / LEAST_PROGRESS; round++) {
      monitor.check();
      before = unknowns.size();
      int left = 0;
      for (int i = 0; i < before; i++) {
        int unknown = unknowns.getInt(i);
        if (equation(unknown).changedInRound < round && isSparse(equation(unknown))) {
          substitute(unknown, round);
        } else {
          unknowns.set(left++, unknown);
        }
      }
      unknowns.size(left);
    }
  }

  private static boolean isSparse(Equation equation) {
    int terms = equation.coefficients.size();
    int users = equation.users.size();
    return terms == 0
        || (Math.max(terms, users) <= MAX_DEGREE && terms * users <= terms + users + 1);
  }

  private void substitute(int unknown, int round) {
    Equation own = equation(unknown);
    int[] sources = own.coefficients.keySet().toIntArray();
    for (int source : sources) {
      equation(source).users.rem(unknown);
    }
    for (int user : own.users.toIntArray()) {
      Equation target = equation(user);
      int factor = target.coefficients.remove(unknown);
      for (int source : sources) {
        addMultiple(user, product(factor, own.coefficients.get(source)), source);
      }
      for (int source : own.shared.keySet().toIntArray()) {
        addShared(target, product(factor, own.shared.get(source)), source);
      }
      target.offset = sum(target.offset, product(factor, own.offset));
      target.changedInRound = round;
    }
    equations[unknown] = null;
  }

  private void addMultiple(int step, int coefficient, int unknown) {
    int earlier = equation(step).coefficients.getOrDefault(unknown, NONE);
    equation(step).coefficients.put(unknown, sum(earlier, coefficient));
    if (earlier == NONE) {
      equation(unknown).users.add(step);
    }
  }

  /** A step that a whole run uses, such as the value after it, is factored out of the run. */
  private void addShared(Equation target, int coefficient, int step) {
    if (target.shared.containsKey(step) || target.shared.size() < MAX_SHARED) {
      target.shared.put(step, sum(target.shared.getOrDefault(step, NONE), coefficient));
    } else {
      target.offset = sum(target.offset, product(coefficient, step));
    }
  }

  private Equation equation(int step) {
    return requireNonNull(equations[step]);
  }

  private int sum(int a, int b) {
    return a == NONE ? b : b == NONE ? a : term(Op.ADD, a, b);
  }

  private int product(int a, int b) {
    return b == NONE ? NONE : a == one ? b : b == one ? a : term(Op.MULTIPLY, a, b);
  }

  private int term(Op op, int a, int b) {
    ops.add(op);
    operands.add(a);
    operands.add(b);
    return minusOne + ops.size();
  }

  /** For each step that still has an equation, the term that it equals; else NONE. */
  private int[] definitions() {
    int[] terms = new int[equations.length];
    for (int step = 0; step < terms.length; step++) {
      Equation equation = equations[step];
      terms[step] = equation == null ? NONE : equation.offset;
      if (equation != null) {
        for (Int2IntArrayMap multiples : List.of(equation.shared, equation.coefficients)) {
          for (int source : multiples.keySet().toIntArray()) {
            terms[step] = sum(terms[step], product(multiples.get(source), source));
          }
        }
      }
    }
    return terms;
  }

  /** Writes the terms that the output needs, depth first, so that those of one cone lie close. */
  private Program written() {
    int[] definitions = definitions();
    ProgramBuilder builder = new ProgramBuilder();
    int[] steps = new int[minusOne + 1 + ops.size()];
    Arrays.fill(steps, NONE);
    steps[one] = builder.constant(Constant.ONE);
    steps[minusOne] = builder.constant(Constant.of(-1));
    IntArrayList pending = IntArrayList.of(program.output(0));
    while (!pending.isEmpty()) {
      int term = pending.topInt();
      boolean original = term < one;
      boolean defined = original && definitions[term] != NONE;
      if (steps[term] != NONE) {
        pending.popInt();
      } else if (original && !program.isOperation(term)) {
        steps[term] =
            program.isConstant(term)
                ? builder.constant(program.constant(term))
                : builder.parameter(program.left(term));
      } else {
        int a = defined ? definitions[term] : operand(term, 0);
        int b = defined ? a : operand(term, 1);
        if (steps[a] == NONE || steps[b] == NONE) {
          pending.push(steps[a] == NONE ? a : b);
        } else {
          steps[term] = defined ? steps[a] : builder.apply(op(term), steps[a], steps[b]);
        }
      }
    }
    return builder.inPlaceOf(program, steps[program.output(0)]);
  }

  private Op op(int term) {
    return term < one ? program.op(term) : ops.get(term - minusOne - 1);
  }

  private int operand(int term, int side) {
    if (term < one) {
      return side == 0 ? program.left(term) : program.right(term);
    }
    return operands.getInt(2 * (term - minusOne - 1) + side);
  }
}
