package dev.fragmc.internal.algebra;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * Writes a program step by step, in the very shape that is asked for. A {@link Circuit} would put
 * an earlier node of the same value in place of a new one.
 */
public final class ProgramBuilder {
  private final ByteArrayOutputStream kinds = new ByteArrayOutputStream();
  private final IntArrayList left = new IntArrayList();
  private final IntArrayList right = new IntArrayList();
  private final List<Constant> constants = new ArrayList<>();

  public int constant(Constant constant) {
    constants.add(constant);
    return append(Kinds.CONSTANT, constants.size() - 1, 0);
  }

  public int parameter(int index) {
    return append(Kinds.PARAMETER, index, 0);
  }

  public int apply(Op op, int a, int b) {
    return append(Kinds.of(op), a, b);
  }

  private int append(byte kind, int a, int b) {
    kinds.write(kind);
    left.add(a);
    right.add(b);
    return kinds.size() - 1;
  }

  /** The program in which a step is the same function as the first output of {@code source}. */
  public Program inPlaceOf(Program source, int output) {
    return new Program(
        source, kinds.toByteArray(), left.toIntArray(), right.toIntArray(), constants, output);
  }
}
