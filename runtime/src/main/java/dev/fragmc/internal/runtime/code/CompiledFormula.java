package dev.fragmc.internal.runtime.code;

import dev.fragmc.internal.algebra.Derivatives;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.incremental.Cones;
import dev.fragmc.internal.algebra.incremental.Instructions;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.runtime.Formula;
import dev.fragmc.runtime.Tracker;
import org.jspecify.annotations.Nullable;

/** A formula and its gradient as bytecode. The gradient is compiled when it is first asked for. */
public final class CompiledFormula implements Formula {
  /** A thread's own arrays. */
  private record Scratch(double[] work, double[] outputs) {}

  private static final class Compiled {
    private final Kernel[] kernels;

    // One for each formula, since their sizes differ; it goes when the formula does.
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<Scratch> scratch;

    Compiled(Program program) {
      Schedule schedule = new Schedule(program, KernelCompiler.PART_SIZE);
      kernels = KernelCompiler.compile(schedule);
      int slots = schedule.slotCount();
      int outputs = program.outputCount();
      scratch = ThreadLocal.withInitial(() -> new Scratch(new double[slots], new double[outputs]));
    }

    double[] run(double[] point) {
      Scratch own = scratch.get();
      for (Kernel kernel : kernels) {
        kernel.run(point, own.work(), own.outputs());
      }
      return own.outputs();
    }
  }

  private final Program program;
  private final int parameters;
  private final Compiled value;
  private volatile @Nullable Compiled gradient;
  private @Nullable Instructions instructions;
  private boolean instructionsKnown;

  public CompiledFormula(Program program) {
    this.program = program;
    parameters = program.parameters().size();
    value = new Compiled(program);
  }

  @Override
  public double evaluate(double[] point) {
    return value.run(checked(point, parameters))[0];
  }

  @Override
  public double gradient(double[] point, double[] derivatives) {
    Compiled compiled = gradient;
    if (compiled == null) {
      compiled = new Compiled(Derivatives.of(program));
      gradient = compiled;
    }
    double[] outputs = compiled.run(checked(point, parameters));
    System.arraycopy(outputs, 1, checked(derivatives, parameters), 0, parameters);
    return outputs[0];
  }

  @Override
  public Tracker track(double[] point) {
    return new PointTracker(this, checked(point, parameters), instructions());
  }

  private synchronized @Nullable Instructions instructions() {
    if (!instructionsKnown) {
      instructions = Cones.ifSmall(program, Monitor.silent()).map(Instructions::new).orElse(null);
      instructionsKnown = true;
    }
    return instructions;
  }

  static double[] checked(double[] values, int parameters) {
    if (values.length != parameters) {
      throw new IllegalArgumentException(
          "expected one element for each of "
              + Words.count(parameters, "parameter")
              + ", not "
              + values.length);
    }
    return values;
  }
}
