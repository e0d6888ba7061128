package dev.fragmc.internal.cli.report;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.pictures.Figure;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Hessian;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Reading;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Parameters ranked by their elasticity: the relative change of a value per relative change of the
 * parameter. Unlike a derivative, that does not depend on units.
 */
public final class Sensitivities {
  private static final int MAX_BARS = 20;

  /** A derivative is trusted until it is off by this share. */
  private static final double TRUSTED_SHARE = 0.1;

  private Sensitivities() {}

  /** The number that a reading's gradient belongs to. */
  private static double value(Reading reading) {
    return requireNonNull(reading.quantity() != null ? reading.quantity() : reading.value())
        .toDouble();
  }

  /** A value of 0 has none, and leaves parameter times derivative, which ranks the same way. */
  private static double[] elasticities(Point point, Reading reading) {
    double[] gradient = requireNonNull(reading.gradient());
    double value = value(reading);
    return IntStream.range(0, gradient.length)
        .mapToDouble(
            i ->
                point.nearest(i) == 0
                    ? 0
                    : gradient[i] / (value == 0 ? 1 : value) * point.nearest(i))
        .toArray();
  }

  /** The parameters with a derivative other than 0. Those at 0 come last, by their derivatives. */
  private static List<Integer> ranked(double[] elasticities, double[] gradient) {
    return IntStream.range(0, gradient.length)
        .filter(i -> gradient[i] != 0 && !Double.isNaN(gradient[i]))
        .boxed()
        .sorted(
            Comparator.<Integer>comparingDouble(i -> -Math.abs(elasticities[i]))
                .thenComparingDouble(i -> -Math.abs(gradient[i])))
        .toList();
  }

  /** Says what takes the place of the elasticity where that tells nothing. */
  private static List<String> remarks(
      List<String> parameters, Point point, Reading reading, List<Integer> ranked) {
    List<String> remarks = new ArrayList<>();
    if (value(reading) == 0 && !ranked.isEmpty()) {
      remarks.add(
          "the value is 0 and has no elasticity, so the order is by parameter times derivative");
    }
    List<String> atZero =
        ranked.stream().filter(i -> point.nearest(i) == 0).map(parameters::get).toList();
    if (!atZero.isEmpty()) {
      remarks.add("last, as no relative change moves a parameter at 0: " + Words.some(atZero));
    }
    return remarks;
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

  static String table(List<String> parameters, Point point, Reading reading, int maxRows) {
    double[] gradient = requireNonNull(reading.gradient());
    double[] elasticities = elasticities(point, reading);
    Table table = new Table("parameter", "derivative", "elasticity");
    List<Integer> ranked = ranked(elasticities, gradient);
    int hidden = Math.max(0, ranked.size() - maxRows);
    ranked
        .subList(0, ranked.size() - hidden)
        .forEach(
            i ->
                table.add(
                    parameters.get(i),
                    Numbers.text(gradient[i], 12),
                    value(reading) == 0 ? "" : Numbers.text(elasticities[i], 4)));
    List<String> without =
        IntStream.range(0, gradient.length)
            .filter(i -> Double.isNaN(gradient[i]))
            .mapToObj(parameters::get)
            .toList();
    int idle = gradient.length - ranked.size() - without.size();
    return (ranked.isEmpty() ? "" : table.text("  "))
        + (hidden == 0 ? "" : "  (" + Words.grouped(hidden) + " more; --full prints them)\n")
        + remarks(parameters, point, reading, ranked).stream()
            .map(remark -> "  " + remark + "\n")
            .collect(Collectors.joining())
        + (idle == 0 ? "" : "  " + Words.count(idle, "parameter") + " with no influence here\n")
        + (without.isEmpty() ? "" : "  no derivative by " + Words.some(without) + "\n")
        + (reading.hessian() == null
            ? ""
            : bends(parameters, gradient, elasticities, reading.hessian(), maxRows));
  }

  /**
   * How far each derivative can be trusted. By Taylor's theorem it changes at the rate of the
   * second derivatives: by its own parameter, and by the other one that changes it most.
   */
  private static String bends(
      List<String> parameters,
      double[] gradient,
      double[] elasticities,
      Hessian hessian,
      int maxRows) {
    int[] among = hessian.parameters();
    double[][] entries = hessian.entries();
    List<Integer> bent =
        IntStream.range(0, among.length)
            .filter(i -> Arrays.stream(entries[i]).anyMatch(entry -> entry != 0))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -Math.abs(elasticities[among[i]])))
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

  /** The greatest elasticities, unless no parameter has an influence. */
  public static Optional<Figure> bars(
      Document document, Entry entry, Point point, Reading reading) {
    List<String> parameters = document.parameters();
    double[] elasticities = elasticities(point, reading);
    List<Integer> ranked = ranked(elasticities, requireNonNull(reading.gradient()));
    List<String> notes = new ArrayList<>(PointText.fixed(PointText.setting(document, point)));
    notes.add(
        "the value is "
            + Numbers.text(value(reading), 12)
            + (ranked.size() > MAX_BARS
                ? "; the first " + MAX_BARS + " of " + Words.count(ranked.size(), "parameter")
                : ""));
    notes.addAll(remarks(parameters, point, reading, ranked));
    return ranked.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Figure.Bars(
                CheckReport.heading(entry),
                notes,
                value(reading) == 0
                    ? "parameter times derivative"
                    : "elasticity (% change of the value per % of the parameter)",
                ranked.stream()
                    .limit(MAX_BARS)
                    .map(i -> new Figure.Bar(parameters.get(i), elasticities[i]))
                    .toList()));
  }
}
