package dev.fragmc.internal.cli;

import dev.fragmc.internal.analysis.region.Allowance;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.request.Demands;
import dev.fragmc.internal.analysis.request.GivenRanges;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of the commands that ask about a region: of what, where, and for how long. */
final class InquiryOptions {
  @Mixin private RegionOptions region;

  @Option(
      names = "--at",
      paramLabel = "NAME=VALUE,...",
      description = "Fixed values, for the parameters that --region does not name.")
  private List<String> at = new ArrayList<>();

  @Mixin private PointFileOption atFile;

  @Option(
      names = "--precision",
      paramLabel = "E",
      description = "The relative gap between a value and its bound that will do (default: 1e-4).")
  private double precision = Allowance.DEFAULT_PRECISION;

  @Option(
      names = "--time",
      paramLabel = "SECONDS",
      description =
          "How long to search for each property; the best by then is the result (default: 60).")
  private @Nullable Double time;

  @Mixin private SubjectOptions subject;
  @Mixin private ResourceOptions resources;

  private Set<String> named = Set.of();

  /** The parameters that were given a value or range by name, once the run is open. */
  Set<String> named() {
    return named;
  }

  /** The files that are read. */
  List<Path> files() {
    return atFile.among(subject.files());
  }

  /** Whether {@code -p} was used. */
  boolean hasChoice() {
    return subject.hasChoice();
  }

  /** The bound of {@code --require}. */
  Entry.@Nullable Comparison required() {
    return region.required();
  }

  /** That a property meets {@code --require} or, without that, is true. */
  Demand demand(Entry entry) {
    return Demands.of(entry, required(), "add a bound, as in --require '>=0.99'");
  }

  /**
   * The chosen properties; with no choice, those that make a requirement with the bound, or alone.
   */
  List<Entry> requirements(Subject loaded) {
    return hasChoice()
        ? loaded.entries()
        : Subject.preferring(loaded.entries(), required() == null);
  }

  Map<String, String> constants(Interview interview) {
    return subject.constants(interview.document());
  }

  /** The parameters of a model that a fixed value made constants of. */
  Set<String> pinned() {
    return subject.pinned();
  }

  /** Starts the run, and reads or checks all that it needs, with {@code further} properties. */
  Interview open(Terminal terminal, List<Source> further) {
    resources.watch(terminal);
    if (!(precision >= 1e-15 && precision < 1)) {
      throw Failures.input("--precision must be at least 1e-15 and less than 1");
    }
    Allowance allowance =
        new Allowance(
            precision,
            time == null ? Allowance.DEFAULT_TIME : Arguments.seconds("--time", time),
            subject.numerics());
    required();
    GivenRanges ranges = region.ranges();
    GivenPoint fixed = atFile.read(at, subject.files(), terminal);
    named = new TreeSet<>(ranges.ranges().keySet());
    named.addAll(fixed.names());
    if (at.stream().anyMatch(values -> values.contains(":"))) {
      throw Failures.input("--at takes fixed values here; give ranges with --region");
    }
    Subject loaded = subject.load(terminal, fixed, ranges, further);
    Document document = loaded.document();
    fixed.point(document.parameters(), subject.pinned());
    Domain domain =
        GivenPoint.blaming(
            "--region", () -> subject.withoutPinned(ranges.over(fixed.values())).domain(document));
    for (String name : document.integers()) {
      if (ranges.ranges().containsKey(Point.OTHERS)
          && domain.ranges().get(document.parameters().indexOf(name)).isEmpty()) {
        terminal.monitor().warn(name + " is an int, so * gives it no range; fix it with --at");
      }
    }
    return new Interview(terminal, loaded, domain, allowance);
  }
}
