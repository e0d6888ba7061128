package dev.fragmc.internal.algebra;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The values of a circuit's constants, by index. A product may be left until it is first read: a
 * model can have millions, of which lumping leaves few. Threads may read at once, as they would
 * store the same immutable value.
 */
final class ConstantPool {
  private @Nullable Constant[] values;
  private int[] factors;
  private int size;

  ConstantPool() {
    values = new Constant[16];
    factors = new int[0];
  }

  ConstantPool(ConstantPool original) {
    values = original.values.clone();
    factors = original.factors.clone();
    size = original.size;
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

  /** Adds the product of two earlier constants, without working it out. */
  int addProduct(int left, int right) {
    // With the right factor known, a product waits on one line of others, and never on a tree.
    get(right);
    int index = add(null);
    if (2 * index >= factors.length) {
      factors = Arrays.copyOf(factors, 2 * values.length);
    }
    factors[2 * index] = left;
    factors[2 * index + 1] = right;
    return index;
  }

  Constant get(int index) {
    Constant value = values[index];
    return value != null ? value : multiplyOut(index);
  }

  private Constant multiplyOut(int index) {
    IntArrayList waiting = new IntArrayList(4);
    int at = index;
    Constant product = values[at];
    while (product == null) {
      waiting.add(at);
      at = factors[2 * at];
      product = values[at];
    }
    while (!waiting.isEmpty()) {
      at = waiting.popInt();
      product = product.apply(Op.MULTIPLY, requireNonNull(values[factors[2 * at + 1]]));
      values[at] = product;
    }
    return product;
  }
}
