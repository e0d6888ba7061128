package dev.fragmc.internal.algebra;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The values of a circuit's constants, by index. A sum or product of exact ones may be put off
 * until it is first read: a model can have millions, of which only the doubles are ever wanted.
 * Threads may read at once, as they would store the same immutable value.
 */
final class ConstantPool {
  private @Nullable Constant[] values;
  private int size;

  // Shared with copies, which only read what was there when they were made.
  private final PendingConstants pending;
  private final boolean original;

  ConstantPool() {
    values = new Constant[16];
    pending = new PendingConstants();
    original = true;
  }

  ConstantPool(ConstantPool source) {
    values = source.values.clone();
    size = source.size;
    pending = source.pending.view();
    original = false;
  }

  int size() {
    return size;
  }

  int add(@Nullable Constant value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
    }
    values[size] = value;
    return size++;
  }

  /** Adds the sum or product of two exact constants, if possible without working it out. */
  int addResult(Op op, int left, int right) {
    return add(
        original && isEstimated(left) && isEstimated(right) && pending.put(size, op, left, right)
            ? null
            : get(left).apply(op, get(right)));
  }

  private boolean isEstimated(int index) {
    return pending.hasEstimate(index) || pending.estimate(index, get(index).value());
  }

  boolean isPending(int index) {
    return values[index] == null;
  }

  /** The value. The recursion is short, as a pending constant has few terms. */
  Constant get(int index) {
    Constant value = values[index];
    if (value == null) {
      value = get(pending.left(index)).apply(pending.op(index), get(pending.right(index)));
      values[index] = value;
    }
    return value;
  }

  double nearestDouble(int index) {
    double nearest = isPending(index) ? pending.nearestDouble(index) : Double.NaN;
    return Double.isNaN(nearest) ? get(index).value().doubleValue() : nearest;
  }
}
