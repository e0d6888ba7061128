package dev.fragmc.internal.algebra.incremental;

import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.algebra.Program;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The last few sums, products and quotients that lead to a step, as a function of the steps just
 * below them, its inputs. Two such functions are compared at a random point modulo a prime.
 */
final class Window {
  private static final PrimeField FIELD = PrimeField.FIRST;

  private final Program program;
  private final int[] depths;

  /** The operations, each before its operands. */
  private final IntArrayList inside = new IntArrayList();

  private final IntArrayList inputs = new IntArrayList();

  /** A window with nothing inside; the {@code depths} of operands are less than their users'. */
  Window(Program program, int[] depths, int step) {
    this.program = program;
    this.depths = depths;
    inputs.add(step);
  }

  int deepest() {
    int deepest = inputs.getInt(0);
    for (int i = 1; i < inputs.size(); i++) {
      deepest = depths[inputs.getInt(i)] > depths[deepest] ? inputs.getInt(i) : deepest;
    }
    return deepest;
  }

  int[] inputs() {
    return inputs.toIntArray();
  }

  /** Takes the deepest input inside, and gives its operation; null for a leaf or a difference. */
  @Nullable Op widen() {
    int step = deepest();
    if (!program.isOperation(step) || program.op(step) == Op.SUBTRACT) {
      return null;
    }
    inputs.rem(step);
    inside.add(step);
    for (int operand : new int[] {program.left(step), program.right(step)}) {
      if (!inputs.contains(operand)) {
        inputs.add(operand);
      }
    }
    return program.op(step);
  }

  /** Whether the function stays the same with an input at another random value. */
  boolean ignores(int input) {
    return isSame(step -> FIELD.sample(step == input ? program.size() : step));
  }

  /** Whether the function stays the same with some inputs fixed at 0 and at 1. */
  boolean allows(IntArrayList zeros, IntArrayList ones) {
    return isSame(
        step -> zeros.contains(step) ? 0 : ones.contains(step) ? FIELD.one() : FIELD.sample(step));
  }

  private boolean isSame(IntToLongFunction other) {
    long[] own = fraction(FIELD::sample);
    long[] changed = fraction(other);
    return own[1] != 0
        && changed[1] != 0
        && FIELD.multiply(own[0], changed[1]) == FIELD.multiply(changed[0], own[1]);
  }

  /** The value as numerator and denominator, which is 0 after any division by zero. */
  private long[] fraction(IntToLongFunction input) {
    return fold(
        step -> new long[] {input.applyAsLong(step), FIELD.one()},
        (op, a, b) ->
            new long[] {
              op == Op.ADD
                  ? FIELD.apply(op, FIELD.multiply(a[0], b[1]), FIELD.multiply(b[0], a[1]))
                  : FIELD.multiply(a[0], op == Op.MULTIPLY ? b[0] : b[1]),
              b[1] == 0 ? 0 : FIELD.multiply(a[1], op == Op.DIVIDE ? b[0] : b[1])
            });
  }

  /** Applies an operation to some kind of value. */
  interface Operations<T> {
    T apply(Op op, T left, T right);
  }

  /** The function of these values of the inputs. */
  <T> T fold(IntFunction<T> input, Operations<T> operations) {
    List<T> values = new ArrayList<>(inside.size());
    IntFunction<T> operand =
        step ->
            inside.contains(step)
                ? values.get(inside.size() - 1 - inside.indexOf(step))
                : input.apply(step);
    for (int i = inside.size() - 1; i >= 0; i--) {
      int step = inside.getInt(i);
      values.add(
          operations.apply(
              program.op(step),
              operand.apply(program.left(step)),
              operand.apply(program.right(step))));
    }
    return values.get(values.size() - 1);
  }
}
