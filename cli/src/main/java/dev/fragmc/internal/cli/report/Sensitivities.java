package dev.fragmc.internal.cli.report;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.pictures.Plot;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Hessian;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Reading;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Parameters ranked by their influence on a value. */
public final class Sensitivities {
  private static final int MAX_BARS = 20;

  /** A derivative is trusted until it is off by this share. */
  private static final double TRUSTED_SHARE = 0.1;

  private Sensitivities() {}

  /** The parameters with a derivative other than 0, the largest in size first. */
  private static List<Integer> ranked(double[] gradient) {
    return IntStream.range(0, gradient.length)
        .filter(i -> gradient[i] != 0 && !Double.isNaN(gradient[i]))
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -Math.abs(gradient[i])))
        .toList();
  }

  /** Warns if the parameters cannot move one at a time, or by a little. */
  public static void warnOfConditions(Document document, Monitor monitor) {
    for (String name : document.integers()) {
      monitor.warn(
          name
              + " is an int, so there is no derivative by it; compare the rows of --at "
              + name
              + "=LOW:HIGH");
    }
    if (!document.conditions().isEmpty()) {
      monitor.warn(
          "with "
              + Words.some(document.conditions())
              + ", only combinations of derivatives that keep such sums at 1 have a meaning");
    }
  }

  /** The table with a row for every parameter that has an influence. */
  public static String table(List<String> parameters, Point point, Reading reading) {
    return table(parameters, point, reading, Integer.MAX_VALUE);
  }

  /**
   * The elasticity, the relative change of the value per relative change of a parameter, has no
   * unit.
   */
  static String table(List<String> parameters, Point point, Reading reading, int maxRows) {
    double[] gradient = requireNonNull(reading.gradient());
    double value =
        requireNonNull(reading.quantity() != null ? reading.quantity() : reading.value())
            .toDouble();
    Table table = new Table("parameter", "derivative", "elasticity");
    List<Integer> ranked = ranked(gradient);
    int hidden = Math.max(0, ranked.size() - maxRows);
    ranked
        .subList(0, ranked.size() - hidden)
        .forEach(
            i ->
                table.add(
                    parameters.get(i),
                    Numbers.text(gradient[i], 12),
                    value == 0 ? "" : Numbers.text(gradient[i] * point.doubles()[i] / value, 4)));
    List<String> without =
        IntStream.range(0, gradient.length)
            .filter(i -> Double.isNaN(gradient[i]))
            .mapToObj(parameters::get)
            .toList();
    int idle = gradient.length - ranked.size() - without.size();
    return (ranked.isEmpty() ? "" : table.text("  "))
        + (hidden == 0 ? "" : "  (" + Words.grouped(hidden) + " more; --full prints them)\n")
        + (idle == 0 ? "" : "  " + Words.count(idle, "parameter") + " with no influence here\n")
        + (without.isEmpty() ? "" : "  no derivative by " + Words.some(without) + "\n")
        + (reading.hessian() == null
            ? ""
            : bends(parameters, gradient, reading.hessian(), maxRows));
  }

  /**
   * How far each derivative can be trusted. By Taylor's theorem it changes at the rate of the
   * second derivatives: by its own parameter, and by the other one that changes it most.
   */
  private static String bends(
      List<String> parameters, double[] gradient, Hessian hessian, int maxRows) {
    int[] among = hessian.parameters();
    double[][] entries = hessian.entries();
    List<Integer> bent =
        IntStream.range(0, among.length)
            .filter(i -> Arrays.stream(entries[i]).anyMatch(entry -> entry != 0))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -Math.abs(gradient[among[i]])))
            .toList();
    String scope =
        among.length == parameters.size() ? "" : " among " + Words.count(among.length, "parameter");
    if (bent.isEmpty()) {
      return "  all second derivatives" + scope + " are 0 here\n";
    }
    Table table =
        new Table(
            "parameter",
            "second derivative",
            "10% off after",
            "most with",
            "mixed derivative",
            "10% off after");
    for (int i : bent.subList(0, Math.min(maxRows, bent.size()))) {
      double slope = gradient[among[i]];
      int other =
          IntStream.range(0, among.length)
              .filter(j -> j != i && entries[i][j] != 0)
              .boxed()
              .max(Comparator.comparingDouble(j -> Math.abs(entries[i][j])))
              .orElse(-1);
      table.add(
          parameters.get(among[i]),
          Numbers.text(entries[i][i], 12),
          reach(slope, entries[i][i]),
          other < 0 ? "" : parameters.get(among[other]),
          other < 0 ? "" : Numbers.text(entries[i][other], 12),
          other < 0 ? "" : reach(slope, entries[i][other]));
    }
    return "  the change of a parameter, or of another"
        + scope
        + ", after which its derivative is about 10% off:\n"
        + table.text("  ")
        + (bent.size() <= maxRows
            ? ""
            : "  (" + Words.grouped(bent.size() - maxRows) + " more; --full prints them)\n");
  }

  private static String reach(double slope, double bend) {
    return bend == 0 ? "" : Numbers.text(TRUSTED_SHARE * Math.abs(slope / bend), 2);
  }

  public static Plot bars(String title, List<String> parameters, double[] gradient) {
    List<Integer> shown = ranked(gradient).stream().limit(MAX_BARS).toList();
    return new Plot.Bars(
        title + ": the most influential parameters",
        "derivative",
        shown.stream().map(parameters::get).toList(),
        shown.stream().map(i -> gradient[i]).toList());
  }
}
