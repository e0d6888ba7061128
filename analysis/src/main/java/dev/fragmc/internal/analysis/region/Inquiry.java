package dev.fragmc.internal.analysis.region;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.analysis.enclosure.Trend;
import dev.fragmc.internal.analysis.monotone.Monotonicity;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Compared;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Region;
import dev.fragmc.internal.runtime.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Questions about a result over one region. Each gets the whole allowance. A region with no valid
 * point, or without a range that is needed, is an error of input. Not thread-safe.
 */
public final class Inquiry {
  /** The nominal nanoseconds for proving trends. */
  private static final long TREND_WORK = 300_000_000;

  private final Document document;
  private final Domain domain;
  private final Allowance allowance;
  private final Monitor monitor;
  private @Nullable Placement placement;

  public Inquiry(Document document, Domain domain, Allowance allowance, Monitor monitor) {
    this.document = document;
    this.domain = domain;
    this.allowance = allowance;
    this.monitor = monitor;
  }

  /** The best point among those that meet all demands. */
  public Optimum optimise(Aim aim, List<Demand> demands) {
    Subject subject = Subject.of(document, aim.entry());
    subject.requireNumber();
    return optimise(subject, !aim.greatest(), demands, null);
  }

  private Optimum optimise(
      Subject subject, boolean negated, List<Demand> demands, @Nullable Point start) {
    List<Subject.Limit> limits =
        demands.stream().flatMap(demand -> Subject.limits(document, demand).stream()).toList();
    Stint stint = new Stint(allowance.time(), monitor);
    limits.forEach(limit -> place(limit.subject(), stint));
    return new Pursuit(
            document, subject, negated, limits, null, allowance, place(subject, stint), stint)
        .run(start);
  }

  /**
   * The point that meets all demands and is nearest to another. Its value and bound are Euclidean
   * distances, with each change as a share of its parameter's range.
   */
  public Optimum nearest(Point from, List<Demand> demands) {
    Distance distance = new Distance(document, domain, from);
    Subject squared = Subject.of(document, "the distance", distance::squared);
    return Distance.rooted(
        new Inquiry(document, distance.domain(), allowance, monitor)
            .optimise(squared, true, demands, distance.start()));
  }

  public Verdict verify(Demand demand) {
    Stint stint = new Stint(allowance.time(), monitor);
    Verdict verdict = null;
    List<Subject.Limit> limits = Subject.limits(document, demand);
    for (Subject.Limit limit : limits) {
      Subject subject = limit.subject();
      Pursuit pursuit =
          new Pursuit(
              document,
              subject,
              limit.isFloor(),
              List.of(),
              limit,
              allowance,
              place(subject, stint),
              stint);
      Optimum worst = pursuit.run(null);
      Verdict.Kind kind =
          pursuit.foundCounterexample()
              ? Verdict.Kind.VIOLATED
              : worst.converged() ? Verdict.Kind.HOLDS : Verdict.Kind.UNKNOWN;
      if (verdict == null || kind != Verdict.Kind.HOLDS) {
        Witness point = worst.best();
        // The number of one part says nothing of a conjunction.
        verdict =
            subject.number().truthValued() || isConjunction(limits)
                ? new Verdict(
                    kind,
                    kind == Verdict.Kind.VIOLATED && point != null
                        ? new Witness(point.point(), new Value.Truth(false), 0)
                        : null,
                    Double.NaN,
                    worst.account())
                : new Verdict(kind, point, worst.bound(), worst.account());
      }
      if (kind == Verdict.Kind.VIOLATED) {
        break;
      }
    }
    return requireNonNull(verdict);
  }

  private static boolean isConjunction(List<Subject.Limit> limits) {
    return limits.stream()
        .anyMatch(
            limit ->
                !Objects.equals(
                    limit.subject().number().query(), limits.get(0).subject().number().query()));
  }

  /** Cuts the region until this share of it is decided. */
  public Coverage cover(Demand demand, double share) {
    List<Subject.Limit> limits = Subject.limits(document, demand);
    if (limits.size() > 1) {
      throw Failures.unsupported(
          "a map needs one comparison by <, <=, > or >=, and neither = nor &");
    }
    Stint stint = new Stint(allowance.time(), monitor);
    Subject subject = limits.get(0).subject();
    Placement valid = place(subject, stint);
    Monitor own = stint.monitor();
    // There is no map at all without the formulae, so only the run's own limits hold for those.
    Cartographer cartographer =
        stint.beforehand(
            () ->
                new Cartographer(
                    limits.get(0),
                    limit ->
                        new Part(
                            valid, subject, limit.isFloor(), List.of(), allowance.numerics(), own),
                    domain.box(),
                    own));
    List<String> remarks = new ArrayList<>();
    boolean ended = stint.attempt(() -> cartographer.run(share).ifPresent(remarks::add));
    return cartographer.map(
        stint.account(ended && remarks.isEmpty(), cartographer.boxes(), remarks));
  }

  /** Which way a property's number moves with each parameter that varies, as far as is proved. */
  public Map<String, Trend> trends(Entry entry) {
    return trends(entry, remark -> {});
  }

  /** The same, with a sentence on the points that the trends leave out, if there are any. */
  public Map<String, Trend> trends(Entry entry, Consumer<String> remarks) {
    Stint stint = new Stint(allowance.time(), monitor);
    Subject subject = Subject.of(document, entry);
    Placement valid = place(subject, stint);
    Trend[] trends = new Trend[document.parameters().size()];
    Arrays.fill(trends, Trend.UNKNOWN);
    stint.attempt(
        () -> {
          Forms forms = new Forms(subject, valid, allowance.numerics(), stint.monitor());
          if (forms.hasFormula()) {
            boolean mayJump = forms.mayJump(valid.box());
            Trend[] proved =
                new Monotonicity(
                        forms.own(false).form(),
                        forms::onChain,
                        valid.walls(),
                        allowance.numerics(),
                        stint.monitor())
                    .over(valid.box(), TREND_WORK);
            System.arraycopy(proved, 0, trends, 0, trends.length);
            if (mayJump
                && Arrays.stream(valid.box().varying()).anyMatch(i -> proved[i] != Trend.UNKNOWN)) {
              remarks.accept(
                  "the trends leave out points where a transition vanishes, as the value may jump"
                      + " there");
            }
          }
        });
    Map<String, Trend> named = new LinkedHashMap<>();
    for (int i : valid.box().varying()) {
      named.put(document.parameters().get(i), trends[i]);
    }
    return named;
  }

  /** A property's number as an entry of its own, with the threshold that it is compared with. */
  public static Demand numberOf(Document document, Entry entry) {
    Subject subject = Subject.of(document, entry);
    subject.requireNumber();
    Compared compared = Subject.comparedOnChain(document, entry);
    return new Demand(
        subject.number(), compared != null ? compared.comparison() : entry.comparison());
  }

  /** The parameters that a point must have for these properties. */
  public static BitSet needed(Document document, List<Entry> entries) {
    BitSet needed =
        (BitSet) new Region(document.circuit(), document.requirements()).parameters().clone();
    entries.stream()
        .filter(entry -> !(entry.finding() instanceof Entry.Failed))
        .forEach(entry -> needed.or(Subject.of(document, entry).parameters()));
    return needed;
  }

  /** The valid points of the region, which has all ranges that a subject needs. */
  private Placement place(Subject subject, Stint stint) {
    Placement valid = placement;
    if (valid == null) {
      monitor.announce("searching the region");
      valid = ValidPoints.of(document, domain, allowance, stint, monitor);
      placement = valid;
    }
    valid.require(subject.parameters());
    return valid;
  }
}
