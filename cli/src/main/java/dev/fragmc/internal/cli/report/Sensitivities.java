package dev.fragmc.internal.cli.report;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.pictures.Plot;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Reading;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Parameters ranked by their influence on a value. */
public final class Sensitivities {
  private static final int MAX_BARS = 20;

  private Sensitivities() {}

  /** The parameters with a derivative other than 0, the largest in size first. */
  private static List<Integer> ranked(double[] gradient) {
    return IntStream.range(0, gradient.length)
        .filter(i -> gradient[i] != 0)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -Math.abs(gradient[i])))
        .toList();
  }

  /** Warns if the parameters cannot move one at a time. */
  public static void warnOfConditions(Document document, Monitor monitor) {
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
    int idle = gradient.length - ranked.size();
    return (ranked.isEmpty() ? "" : table.text("  "))
        + (hidden == 0 ? "" : "  (" + Words.grouped(hidden) + " more; --full prints them)\n")
        + (idle == 0 ? "" : "  " + Words.count(idle, "parameter") + " with no influence here\n");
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
