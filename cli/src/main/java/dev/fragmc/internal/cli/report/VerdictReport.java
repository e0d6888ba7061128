package dev.fragmc.internal.cli.report;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.analysis.enclosure.Trend;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.region.Verdict;
import dev.fragmc.internal.analysis.region.Witness;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.Entry;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Words what {@code fragmc verify} found. */
public final class VerdictReport {
  private VerdictReport() {}

  static String describe(Entry.Comparison comparison) {
    return comparison.relation().symbol() + " " + comparison.threshold();
  }

  public static void verdict(InquiryReport report, Demand demand, Verdict verdict) {
    Entry.Comparison comparison = demand.comparison();
    String claim = comparison == null ? "it is true" : "the value is " + describe(comparison);
    report.put("requirement", comparison == null ? null : describe(comparison));
    report.put("verdict", verdict.kind().name().toLowerCase(Locale.ROOT));
    Witness worst = verdict.worst();
    if (verdict.kind() == Verdict.Kind.VIOLATED) {
      String value = report.value("value", requireNonNull(worst));
      report.line(
          comparison == null
              ? "violated: it is false"
              : "violated: the value is " + value + ", not " + describe(comparison));
      report.line("at " + report.point("counterexample", worst.point()));
    } else if (verdict.kind() == Verdict.Kind.HOLDS) {
      report.line("holds: " + claim + " at every valid point of the region");
    } else {
      report.line(
          "unknown: neither proved nor refuted, and "
              + InquiryReport.whyUnsettled(verdict.account()));
      if (worst != null && comparison != null) {
        report.line("closest found: " + report.value("value", worst));
        report.line("at " + report.point("closest", worst.point()));
      }
    }
    if (comparison != null && !Double.isNaN(verdict.bound())) {
      boolean upper = comparison.relation().holds(-1);
      if (upper != comparison.relation().holds(1)) {
        String bound = report.bound("bound", verdict.bound(), upper);
        // A proof ends as soon as its bound reaches the threshold, which then says nothing new.
        if (Double.isFinite(verdict.bound()) && verdict.kind() == Verdict.Kind.UNKNOWN) {
          report.line("proved: no value is " + (upper ? "above " : "below ") + bound);
        }
      }
    }
    report.account(verdict.account());
  }

  /** The parameters in which the value provably never falls, never rises, or stays the same. */
  public static void trends(InquiryReport report, Map<String, Trend> trends) {
    Map<String, Object> json = new LinkedHashMap<>();
    for (Trend trend : List.of(Trend.RISING, Trend.FALLING, Trend.LEVEL, Trend.UNKNOWN)) {
      List<String> names =
          report.parameters().stream().filter(n -> trends.get(n) == trend).toList();
      String key =
          switch (trend) {
            case RISING -> "increasing";
            case FALLING -> "decreasing";
            case LEVEL -> "constant";
            case UNKNOWN -> "unknown";
          };
      json.put(key, names);
      if (!names.isEmpty()) {
        report.line(
            (trend == Trend.UNKNOWN ? "no trend is proved" : key)
                + " in "
                + (names.size() <= PointText.LISTED
                    ? String.join(", ", names)
                    : Words.some(names)));
      }
    }
    report.put("trends", json);
  }
}
