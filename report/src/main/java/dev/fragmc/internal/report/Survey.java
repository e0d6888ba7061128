package dev.fragmc.internal.report;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.analysis.region.Account;
import dev.fragmc.internal.analysis.region.Allowance;
import dev.fragmc.internal.analysis.region.Coverage;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.region.Inquiry;
import dev.fragmc.internal.analysis.region.Verdict;
import dev.fragmc.internal.analysis.region.Witness;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.pictures.PlotFile;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A requirement over the region: its verdict, and the map of the region or of a slice of it. */
final class Survey {
  private static final double COVERAGE = 0.995;

  private final Page page;
  private final Controls controls;
  private final Section section;
  private final Monitor monitor;
  private final List<String> lines = new ArrayList<>();

  Survey(Page page, Controls controls, Section section, Monitor monitor) {
    this.page = page;
    this.controls = controls;
    this.section = section;
    this.monitor = monitor;
  }

  /** Adds what is known to the section, also if the run is stopped. */
  void run(Demand demand) {
    Domain domain = controls.domain();
    Verdict.Kind kind = Verdict.Kind.UNKNOWN;
    String svg = null;
    try {
      Verdict verdict = inquiry(domain).verify(demand);
      kind = verdict.kind();
      lines.add(
          switch (kind) {
            case HOLDS -> "Proved: the requirement is met at every valid point of the region.";
            case VIOLATED ->
                "The requirement is not met everywhere. "
                    + counterexample(requireNonNull(verdict.worst()), domain);
            case UNKNOWN ->
                "The requirement was neither proved nor refuted"
                    + (verdict.account().ending() == Account.Ending.STUCK
                        ? "."
                        : " in the time allowed.");
          });
      Domain given = page.region().domain(page.document());
      lines.add(
          "The region has "
              + ranges(given)
              + (given.equals(domain) ? "." : ". The other sliders are at their starting values."));
      note(verdict.account());
      svg = map(demand, domain);
    } catch (FragmcException e) {
      lines.add("Not finished: " + Failures.firstLine(e));
      if (lines.size() == 1 || e.kind() == FragmcException.Kind.LIMIT) {
        section.fail(e);
      }
    }
    section.add(
        "region",
        new Part(
            "Over the whole region", kind.name().toLowerCase(Locale.ROOT), lines, List.of(), svg));
  }

  private Inquiry inquiry(Domain domain) {
    Allowance allowance = page.allowance();
    return new Inquiry(
        page.document(), domain, allowance.withTime(allowance.time().dividedBy(2)), monitor);
  }

  private void note(Account account) {
    account.remarks().stream()
        .map(remark -> "Note: " + remark)
        .filter(line -> !lines.contains(line))
        .forEach(lines::add);
    if (account.limit() != null) {
      section.fail(account.limit());
    }
  }

  private String counterexample(Witness witness, Domain domain) {
    List<String> pairs =
        section.ranked().stream()
            .filter(domain::varies)
            .map(i -> controls.name(i) + "=" + witness.point().exact()[i])
            .toList();
    return "The value is "
        + witness.value().text()
        + (pairs.isEmpty() ? "" : " at " + String.join(", ", pairs))
        + ".";
  }

  /** The parameters with the same range are named together. */
  private static String ranges(Domain domain) {
    Map<String, List<String>> names = new LinkedHashMap<>();
    for (int i = 0; i < domain.parameters().size(); i++) {
      Domain.Range range = domain.ranges().get(i).orElse(null);
      if (range != null) {
        names
            .computeIfAbsent(
                range.isPoint()
                    ? " = " + range.low()
                    : " from " + range.low() + " to " + range.high(),
                unused -> new ArrayList<>())
            .add(domain.parameters().get(i));
      }
    }
    return names.entrySet().stream()
        .map(group -> Words.some(group.getValue()) + group.getKey())
        .collect(Collectors.joining("; "));
  }

  private @Nullable String map(Demand demand, Domain whole) {
    List<Integer> varying = section.ranked().stream().filter(whole::varies).toList();
    BitSet fixed = new BitSet();
    varying.stream().skip(2).forEach(fixed::set);
    Domain domain = controls.slice(fixed);
    Coverage coverage = inquiry(domain).cover(demand, COVERAGE);
    note(coverage.account());
    if (!fixed.isEmpty()) {
      List<String> held =
          fixed.stream()
              .mapToObj(i -> controls.name(i) + "=" + domain.ranges().get(i).orElseThrow().low())
              .toList();
      lines.add(
          "The map and its shares are of the slice along the two of these that matter most, at "
              + String.join(", ", held)
              + ".");
    }
    RegionMap map = new RegionMap(coverage, domain);
    lines.add(map.shares() + ". Safe means that the requirement is proved to be met.");
    return coverage.axes().length == 0 || coverage.axes().length > 2
        ? null
        : PlotFile.svg(map.figure(section.entry().title(), List.of()));
  }
}
