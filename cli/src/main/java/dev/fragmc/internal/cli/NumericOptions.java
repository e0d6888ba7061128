package dev.fragmc.internal.cli;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.context.Numerics;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for what is computed in doubles. */
final class NumericOptions {
  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description =
          "The relative error allowed in a large linear system (default: 1e-9), and in a timed"
              + " operator of a CTMC (default: 1e-10).")
  private @Nullable Double epsilon;

  @Option(
      names = "--csrl",
      paramLabel = "METHOD",
      description =
          "For bounds on both time and reward: occupation (default), or erlang or discretisation,"
              + " which have no error bound.")
  private Numerics.Method method = Numerics.Method.OCCUPATION;

  @Option(
      names = "--resolution",
      paramLabel = "N",
      description = "The phases of erlang, or the steps of discretisation (default: 1000).")
  private int resolution = Numerics.DEFAULT_RESOLUTION;

  /** The settings for a command that has no other option than {@code --epsilon}. */
  static Numerics numerics(@Nullable Double epsilon, int threads) {
    NumericOptions options = new NumericOptions();
    options.epsilon = epsilon;
    return options.numerics(threads);
  }

  Numerics numerics(int threads) {
    int steps = (int) Arguments.atLeast(1, "--resolution", resolution);
    if (epsilon == null) {
      return new Numerics(method, steps, threads);
    }
    if (!(epsilon >= 1e-15 && epsilon < 1)) {
      throw Failures.input("--epsilon must be at least 1e-15 and less than 1");
    }
    return new Numerics(epsilon, method, steps, threads);
  }
}
