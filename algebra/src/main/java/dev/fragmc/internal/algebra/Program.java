package dev.fragmc.internal.algebra;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.common.Monitor;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of a circuit that some outputs need, as an immutable list of steps. A step's operands
 * are earlier steps.
 */
public final class Program {
  private final List<String> parameters;
  private final byte[] kinds;
  private final int[] left;
  private final int[] right;
  private final int[] origins;
  private final List<Constant> constants = new ArrayList<>();
  private final int[] outputs;
  private final int operations;
  private final boolean exact;
  private final double error;
  private final boolean fine;

  public Program(Circuit circuit, int... roots) {
    parameters = circuit.parameters();
    BitSet live = liveNodes(circuit, roots);
    long[] words = live.toLongArray();
    int[] ranks = new int[words.length + 1];
    for (int w = 0; w < words.length; w++) {
      ranks[w + 1] = ranks[w] + Long.bitCount(words[w]);
    }
    int size = ranks[words.length];
    kinds = new byte[size];
    left = new int[size];
    right = new int[size];
    origins = new int[size];
    int counted = 0;
    boolean allExact = true;
    for (int step = 0, node = live.nextSetBit(0);
        node >= 0;
        step++, node = live.nextSetBit(node + 1)) {
      origins[step] = node;
      kinds[step] = circuit.kind(node);
      allExact &= circuit.isExact(node);
      if (isConstant(step)) {
        left[step] = constants.size();
        constants.add(circuit.constantAt(node));
      } else if (isParameter(step)) {
        left[step] = circuit.left(node);
      } else {
        left[step] = rank(words, ranks, circuit.left(node));
        right[step] = rank(words, ranks, circuit.right(node));
        counted++;
      }
    }
    operations = counted;
    exact = allExact;
    fine = circuit.rounding() != Rounding.DOUBLE;
    error = largestError(constants);
    outputs = new int[roots.length];
    for (int i = 0; i < roots.length; i++) {
      outputs[i] = rank(words, ranks, roots[i]);
    }
  }

  /** The steps of a {@link ProgramBuilder}, which compute the same as {@code source}. */
  Program(
      Program source, byte[] kinds, int[] left, int[] right, List<Constant> leaves, int output) {
    parameters = source.parameters;
    this.kinds = kinds;
    this.left = left;
    this.right = right;
    origins = new int[kinds.length];
    constants.addAll(leaves);
    outputs = new int[] {output};
    int counted = 0;
    for (byte kind : kinds) {
      counted += Kinds.isOperation(kind) ? 1 : 0;
    }
    operations = counted;
    exact = source.exact;
    error = source.error;
    fine = source.fine;
  }

  private static double largestError(List<Constant> constants) {
    double largest = 0;
    for (Constant constant : constants) {
      largest =
          Math.max(largest, constant.isSignUnknown() ? Double.POSITIVE_INFINITY : constant.error());
    }
    return largest;
  }

  private static BitSet liveNodes(Circuit circuit, int[] roots) {
    BitSet live = new BitSet();
    for (int root : roots) {
      live.set(root);
    }
    for (int node = live.length() - 1; node >= 0; node = live.previousSetBit(node - 1)) {
      if (circuit.isOperation(node)) {
        live.set(circuit.left(node));
        live.set(circuit.right(node));
      }
    }
    return live;
  }

  private static int rank(long[] words, int[] ranks, int node) {
    return ranks[node >> 6] + Long.bitCount(words[node >> 6] & ((1L << node) - 1));
  }

  public List<String> parameters() {
    return parameters;
  }

  public int size() {
    return kinds.length;
  }

  public int operations() {
    return operations;
  }

  /** The largest relative error of a constant in it. */
  public double error() {
    return error;
  }

  /** Whether it comes from a circuit that keeps more digits than a double has. */
  boolean isFine() {
    return fine;
  }

  /** Whether every constant in it is exact. */
  public boolean isExact() {
    return exact;
  }

  public boolean isConstant(int step) {
    return Kinds.isConstant(kinds[step]);
  }

  public boolean isParameter(int step) {
    return Kinds.isParameter(kinds[step]);
  }

  public boolean isOperation(int step) {
    return Kinds.isOperation(kinds[step]);
  }

  /** The operation of a step that is no leaf. */
  public Op op(int step) {
    return Kinds.op(kinds[step]);
  }

  /** The left operand, or a parameter's index. */
  public int left(int step) {
    return left[step];
  }

  public int right(int step) {
    return right[step];
  }

  public Constant constant(int step) {
    return constants.get(left[step]);
  }

  /** The node of the original circuit that a step came from. */
  public int origin(int step) {
    return origins[step];
  }

  public int outputCount() {
    return outputs.length;
  }

  /** The step that computes an output. */
  public int output(int index) {
    return outputs[index];
  }

  /** The indices of the parameters that the outputs depend on. */
  public BitSet usedParameters() {
    BitSet used = new BitSet();
    for (int step = 0; step < kinds.length; step++) {
      if (isParameter(step)) {
        used.set(left[step]);
      }
    }
    return used;
  }

  /** Rebuilds the outputs in a circuit, with its nodes {@code arguments} for the parameters. */
  public int[] instantiate(Circuit target, int[] arguments) {
    return rebuild(target, arguments, target.rounding(), true);
  }

  /** The same with nothing rounded, as expanded polynomials would magnify the error. */
  public int[] instantiateExactly(Circuit target, int[] arguments) {
    return rebuild(target, arguments, Rounding.NONE, true);
  }

  int[] copyWhereDefined(Circuit target) {
    return rebuild(target, target.parameterNodes(), target.rounding(), false);
  }

  private int[] rebuild(Circuit target, int[] arguments, Rounding folding, boolean keepsQuotients) {
    int[] nodes = new int[kinds.length];
    for (int step = 0; step < kinds.length; step++) {
      if (!isOperation(step)) {
        nodes[step] = isConstant(step) ? target.constant(constant(step)) : arguments[left[step]];
      } else if (keepsQuotients && (kinds[step] & Kinds.QUOTIENT) != 0) {
        nodes[step] = target.quotient(nodes[left[step]], nodes[right[step]]);
      } else {
        nodes[step] = target.apply(op(step), nodes[left[step]], nodes[right[step]], folding);
      }
    }
    int[] results = new int[outputs.length];
    for (int i = 0; i < results.length; i++) {
      results[i] = nodes[outputs[i]];
    }
    return results;
  }

  /** Rebuilds the outputs in a circuit that has the same parameters. */
  public int[] copyTo(Circuit target) {
    return instantiate(target, target.parameterNodes());
  }

  /** The outputs in some arithmetic. A value is dropped after its last use, as it may be large. */
  public <T> List<T> run(Arithmetic<T> arithmetic) {
    return run(arithmetic, null);
  }

  /** The same for an arithmetic that may be slow, which a monitor can stop. */
  public <T> List<T> run(Arithmetic<T> arithmetic, @Nullable Monitor monitor) {
    int[] lastUse = new int[kinds.length];
    for (int step = 0; step < kinds.length; step++) {
      if (isOperation(step)) {
        lastUse[left[step]] = step;
        lastUse[right[step]] = step;
      }
    }
    for (int output : outputs) {
      lastUse[output] = kinds.length;
    }
    List<@Nullable T> values = new ArrayList<>(kinds.length);
    for (int step = 0; step < kinds.length; step++) {
      if (monitor != null && step % 16 == 0) {
        monitor.check();
      }
      if (isOperation(step)) {
        values.add(
            arithmetic.apply(
                op(step),
                requireNonNull(values.get(left[step])),
                requireNonNull(values.get(right[step]))));
        if (lastUse[left[step]] == step) {
          values.set(left[step], null);
        }
        if (lastUse[right[step]] == step) {
          values.set(right[step], null);
        }
      } else {
        values.add(
            isConstant(step)
                ? arithmetic.constant(constant(step))
                : arithmetic.parameter(left[step]));
      }
    }
    List<T> results = new ArrayList<>(outputs.length);
    for (int output : outputs) {
      results.add(requireNonNull(values.get(output)));
    }
    return results;
  }
}
