package dev.fragmc.internal.cli.report;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.analysis.region.Account;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.region.Optimum;
import dev.fragmc.internal.analysis.region.Witness;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.file.Json;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Words what {@code fragmc optimise} found. */
public final class OptimumReport {
  private static final int LISTED_CHANGES = 20;

  private OptimumReport() {}

  /** The greatest or least value among the points that meet the demands. */
  public static void best(
      InquiryReport report, Optimum optimum, boolean greatest, List<Demand> demands) {
    report.put("direction", greatest ? "max" : "min");
    subjectTo(report, demands);
    found(report, optimum, greatest ? "greatest" : "least", !demands.isEmpty());
    proved(report, optimum, greatest, "no value is " + (greatest ? "above " : "below "));
  }

  /** The point that meets the demands and is nearest to another. */
  public static void nearest(
      InquiryReport report, Optimum optimum, Point from, Domain domain, List<Demand> demands) {
    report.put("direction", "nearest");
    subjectTo(report, demands);
    found(report, optimum, "least distance", true);
    if (optimum.best() != null) {
      changes(report, from, optimum.best().point(), domain);
    }
    proved(report, optimum, false, "no distance is below ");
  }

  static void subjectTo(InquiryReport report, List<Demand> demands) {
    List<String> texts = demands.stream().map(OptimumReport::describe).toList();
    report.put("subject_to", texts.isEmpty() ? null : texts);
    texts.stream()
        .filter(text -> !text.equals(report.entry().title()))
        .forEach(text -> report.line("subject to " + text));
  }

  static String describe(Demand demand) {
    return demand.entry().title() + ownBound(demand);
  }

  /** The bound of a demand, unless its property states that already. */
  static String ownBound(Demand demand) {
    Entry.Comparison bound = demand.comparison();
    return bound == null || bound.equals(demand.entry().comparison())
        ? ""
        : " " + VerdictReport.describe(bound);
  }

  static String noPoint(boolean settled, boolean demanding) {
    if (demanding) {
      return settled
          ? "infeasible: no point of the region meets the requirements"
          : "no point was found that meets the requirements";
    }
    return settled ? "no point of the region has a value" : "no point was found";
  }

  private static void found(InquiryReport report, Optimum optimum, String what, boolean demanding) {
    Witness best = optimum.best();
    boolean settled = optimum.account().ending() == Account.Ending.SETTLED;
    if (best != null) {
      report.line(what + (settled ? ": " : " found: ") + report.value("value", best));
      report.line("at " + report.point("point", best.point()));
    } else {
      report.line(noPoint(settled, demanding));
    }
    report.put("feasible", best != null ? Boolean.TRUE : settled ? Boolean.FALSE : null);
  }

  private static void proved(InquiryReport report, Optimum optimum, boolean upper, String claim) {
    Account account = optimum.account();
    String bound = report.bound("bound", optimum.bound(), upper);
    boolean settled = account.ending() == Account.Ending.SETTLED;
    if (Double.isFinite(optimum.bound()) && (optimum.best() != null || !settled)) {
      report.line("proved: " + claim + bound);
    } else if (!settled) {
      report.line("no bound is proved");
    }
    if (!settled) {
      report.line("not converged: " + InquiryReport.whyUnsettled(account));
    }
    report.put("converged", optimum.converged());
    report.account(account);
  }

  private record Change(String parameter, String from, String to, double share) {}

  private static void changes(InquiryReport report, Point from, Point to, Domain domain) {
    List<Change> changes = new ArrayList<>();
    for (int i = 0; i < domain.parameters().size(); i++) {
      String before = from.text(i);
      String after = to.text(i);
      if (before != null && after != null && !from.exact()[i].equals(to.exact()[i])) {
        double width =
            domain.ranges().get(i).map(r -> r.high().subtract(r.low()).doubleValue()).orElse(0.0);
        double step = to.exact()[i].subtract(from.exact()[i]).doubleValue();
        changes.add(
            new Change(domain.parameters().get(i), before, after, width > 0 ? step / width : 0));
      }
    }
    changes.sort(Comparator.comparingDouble(change -> -Math.abs(change.share())));
    Table table = new Table("change", "from", "to", "of its range");
    List<Object> json = new ArrayList<>();
    for (Change change : changes) {
      if (json.size() < LISTED_CHANGES) {
        table.add(
            change.parameter(),
            PointText.value(change.from()),
            PointText.value(change.to()),
            change.share() == 0 ? "" : Numbers.text(100 * change.share(), 3) + "%");
      }
      json.add(
          Json.object(
              "parameter", change.parameter(),
              "from", PointText.json(change.from()),
              "to", PointText.json(change.to()),
              "share", change.share() == 0 ? null : Json.number(change.share())));
    }
    report.put("changes", json);
    report.line(changes.isEmpty() ? "nothing needs to change" : table.text(""));
    if (changes.size() > LISTED_CHANGES) {
      report.line("and " + Words.count(changes.size() - LISTED_CHANGES, "smaller change"));
    }
  }
}
