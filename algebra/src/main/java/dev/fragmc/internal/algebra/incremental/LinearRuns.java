package dev.fragmc.internal.algebra.incremental;

import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import java.util.BitSet;

/**
 * Finds the long runs of a program in which each step is linear in the one before, as in a sum, a
 * product or Horner's rule. A product counts as linear in its deeper operand; the other is its
 * coefficient.
 */
final class LinearRuns {
  /** A tree is no quicker than a shorter run. */
  private static final int LEAST_LENGTH = 12;

  /** A step with more users would be copied into too many of them. */
  private static final int MAX_USES = 8;

  private final Program program;
  private final int[] depths;
  private final int[] uses;
  private final BitSet needed = new BitSet();
  private final BitSet inner = new BitSet();

  LinearRuns(Program program) {
    this.program = program;
    depths = new int[program.size()];
    uses = new int[program.size()];
    for (int step = 0; step < uses.length; step++) {
      if (program.isOperation(step)) {
        uses[program.left(step)]++;
        uses[program.right(step)]++;
      }
    }
    BitSet differences = new BitSet();
    needed.set(program.output(0));
    for (int step = 0; step < depths.length; step++) {
      if (!program.isOperation(step)) {
        needed.set(step);
        continue;
      }
      depths[step] = 1 + Math.max(depths[program.left(step)], depths[program.right(step)]);

      differences.set(step, program.op(step) == Op.SUBTRACT);
      for (int side = 0; side < 2; side++) {
        int operand = operand(step, side);
        // A factor is never spread over a difference, whose terms it would round before they
        // cancel. So one is taken apart only where it leads a sum.
        boolean leadsSum =
            program.op(step).isAdditive() && depths[operand] > depths[operand(step, 1 - side)];
        if (uses[operand] > MAX_USES
            || !isLinear(step, side)
            || (differences.get(operand) && !leadsSum)) {
          needed.set(operand);
        } else if (differences.get(operand) && !needed.get(operand)) {
          differences.set(step);
        }
      }
    }
    markLongRuns();
  }

  private void markLongRuns() {
    int[] below = new int[depths.length];
    for (int step = 0; step < below.length; step++) {
      if (!needed.get(step)) {
        below[step] = 1 + Math.max(below[program.left(step)], below[program.right(step)]);
      }
    }
    int[] above = new int[depths.length];
    for (int step = above.length - 1; step >= 0; step--) {
      if (!needed.get(step)) {
        inner.set(step, below[step] + above[step] >= LEAST_LENGTH);
        for (int side = 0; side < 2; side++) {
          above[operand(step, side)] = Math.max(above[operand(step, side)], above[step] + 1);
        }
      }
    }
  }

  /** The left operand for side 0, and the right one for 1. */
  int operand(int step, int side) {
    return side == 0 ? program.left(step) : program.right(step);
  }

  /** Whether an operation is taken as linear in an operand. */
  boolean isLinear(int step, int side) {
    int lead = depths[program.left(step)] - depths[program.right(step)];
    boolean leftIsDeeper = lead > 0 || (lead == 0 && !isShared(program.right(step)));
    return switch (program.op(step)) {
      case ADD, SUBTRACT -> true;
      case MULTIPLY -> leftIsDeeper == (side == 0);
      case DIVIDE -> leftIsDeeper && side == 0;
    };
  }

  /** Whether a step lies on a long run, and all its users are linear in it. */
  boolean isInner(int step) {
    return inner.get(step);
  }

  /** Whether a step has many users, and may change. */
  boolean isShared(int step) {
    return uses[step] > MAX_USES && !program.isConstant(step);
  }
}
