package dev.fragmc.internal.cli.report;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.analysis.confidence.Assessment;
import dev.fragmc.internal.analysis.confidence.Tally;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.Decimals;
import dev.fragmc.internal.runtime.Value;
import dev.fragmc.internal.runtime.file.Json;
import dev.fragmc.internal.runtime.file.ResultWriter;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Words what {@code fragmc confidence} found. */
public final class ConfidenceReport {
  private static final int LISTED = 12;

  private ConfidenceReport() {}

  public static void assessment(InquiryReport report, Assessment found) {
    String level = Numbers.text(BigDecimal.valueOf(found.level()).movePointRight(2)) + "%";
    report.put("lower", Json.number(found.lower()));
    report.put("upper", Json.number(found.upper()));
    report.line(
        level
            + " confidence interval: "
            + Decimals.text(found.lower())
            + " to "
            + Decimals.text(found.upper()));
    Value estimate = found.estimate();
    if (estimate != null) {
      report.put("estimate", ResultWriter.value(estimate));
      report.line("estimate: " + estimate.text());
    }
    report.put("level", Json.number(found.level()));
    Assessment.Verdict verdict = found.verdict();
    if (verdict != null) {
      String required = VerdictReport.describe(requireNonNull(found.requirement()));
      String word = verdict.name().toLowerCase(Locale.ROOT);
      report.put("requirement", required);
      report.put("verdict", word);
      report.line("the requirement " + required + " is " + word + " at this level");
    }
    if (!found.converged()) {
      report.line(
          "not converged, so the interval holds but may be wider than need be: "
              + InquiryReport.whyUnsettled(found.account()));
    }
    report.put("converged", found.converged());
    parameters(report, found);
    report.account(found.account());
  }

  private static void parameters(InquiryReport report, Assessment found) {
    Table table = new Table("parameter", "observed", "from", "to", "narrower if doubled");
    List<Object> json = new ArrayList<>();
    for (Assessment.Observed one : found.parameters()) {
      Tally tally = one.tally();
      String exposure = PointText.value(tally.exposure().toString());
      String low = one.interval().low().toString();
      String high = one.interval().high().toString();
      double width = found.upper() - found.lower();
      double share = Double.isFinite(width) ? one.narrowing() / width : Double.NaN;
      if (json.size() < LISTED) {
        table.add(
            one.name(),
            tally.count() + (tally.timed() ? " in time " : " of ") + exposure,
            PointText.value(low),
            PointText.value(high),
            Double.isFinite(share) ? String.format(Locale.ROOT, "%.1f%%", 100 * share) : "");
      }
      json.add(
          Json.object(
              "parameter",
              one.name(),
              "count",
              tally.count(),
              tally.timed() ? "time" : "trials",
              PointText.json(tally.exposure().toString()),
              "lower",
              PointText.json(low),
              "upper",
              PointText.json(high),
              "narrowing",
              Double.isFinite(one.narrowing())
                  ? new Json.Digits(Numbers.text(one.narrowing(), 3))
                  : null));
    }
    report.put("parameters", json);
    if (json.isEmpty()) {
      report.line("no parameter of the formula has observations");
      return;
    }
    report.line(table.text(""));
    if (json.size() > LISTED) {
      report.line("and " + Words.count(json.size() - LISTED, "further parameter"));
    }
    Assessment.Observed first = found.parameters().get(0);
    if (first.narrowing() > 0) {
      report.put("observe_next", first.name());
      report.line("more observations of " + first.name() + " would narrow the interval most");
    }
  }
}
