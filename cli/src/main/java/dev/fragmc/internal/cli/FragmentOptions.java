package dev.fragmc.internal.cli;

import dev.fragmc.internal.abstraction.Cut;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.fragmenter.StartRule;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say whether and how to fragment. */
final class FragmentOptions {
  @Option(
      names = "--partitioner",
      paramLabel = "NAME",
      description =
          "structural, for the model's own branches and loops; threshold, for fragments of about"
              + " alpha states; or none (default: see --alpha and --beta).")
  private Cut.@Nullable Method method;

  @Option(
      names = "--alpha",
      paramLabel = "N|auto",
      description =
          "The soft size of a fragment, which turns fragmentation on; or auto, to compare the"
              + " partitioners with the whole solve.")
  private @Nullable String alpha;

  @Option(
      names = "--beta",
      paramLabel = "N",
      description =
          "Without those two, solve a model with at most N parameters whole, and use auto for the"
              + " rest (default: 20).")
  private int beta = Strategy.DEFAULT_BETA;

  @Option(
      names = "--start",
      paramLabel = "RULE",
      description = "Which state starts the next fragment: first (default), last or hub.")
  private StartRule startRule = StartRule.FIRST;

  Strategy strategy(BackendOptions backends) {
    if (alpha != null && !alpha.equals("auto") && !alpha.matches("0*[1-9]\\d{0,7}")) {
      throw Failures.input(
          "--alpha must be a whole number of at least 1, or auto, not '" + alpha + "'");
    }
    int threshold =
        alpha == null
            ? Strategy.UNSET
            : alpha.equals("auto") ? Strategy.AUTO : Integer.parseInt(alpha);
    if (method == Cut.Method.NONE && threshold > 0) {
      throw Failures.input("--alpha sets the size of fragments, and --partitioner none makes none");
    }
    Strategy strategy =
        backends.strategy(threshold, (int) Arguments.atLeast(0, "--beta", beta), startRule);
    return method == null ? strategy : strategy.withMethod(method);
  }
}
