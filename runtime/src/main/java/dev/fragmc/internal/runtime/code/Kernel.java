package dev.fragmc.internal.runtime.code;

/** Generated code for some parts of a {@link Schedule}. */
public interface Kernel {
  /** Runs the parts, and writes those outputs that they compute into {@code outputs}. */
  void run(double[] point, double[] work, double[] outputs);
}
