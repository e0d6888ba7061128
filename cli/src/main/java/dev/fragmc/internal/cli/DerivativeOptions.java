package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.Differentiation;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that ask for derivatives. */
final class DerivativeOptions {
  @Option(names = "--gradient", description = "Also give the derivative by each parameter.")
  private boolean gradient;

  @Option(
      names = "--hessian",
      description =
          "Also give second derivatives, which tell how far the first ones hold. Implies"
              + " --gradient.")
  private boolean hessian;

  @Option(
      names = "--hessian-for",
      split = ",",
      paramLabel = "NAME",
      description = "As --hessian, for these parameters alone.")
  private List<String> named = new ArrayList<>();

  Differentiation wanted() {
    if (hessian || !named.isEmpty()) {
      return new Differentiation(2, named.stream().map(String::strip).toList());
    }
    return gradient ? Differentiation.GRADIENT : Differentiation.NONE;
  }

  /** The option that asked for the most, to be named in a message. */
  String name() {
    return !named.isEmpty() ? "--hessian-for" : hessian ? "--hessian" : "--gradient";
  }

  /** The parameters of second derivatives, for output that has the same ones at all points. */
  int[] fixedAmong(List<String> parameters) {
    try {
      return wanted().fixedAmong(parameters, "name some with --hessian-for");
    } catch (FragmcException e) {
      throw Failures.input(name() + ": " + e.getMessage());
    }
  }

  /** Refuses wrong names before any work is done, and says so if only some parameters are taken. */
  void check(List<String> parameters, Monitor monitor) {
    if (!named.isEmpty()) {
      fixedAmong(parameters);
    } else if (wanted().among(parameters).isEmpty()) {
      monitor.warn(
          "of "
              + Words.count(parameters.size(), "parameter")
              + ", the "
              + Differentiation.LARGEST
              + " with the largest derivatives get second ones; --hessian-for names others");
    }
  }
}
