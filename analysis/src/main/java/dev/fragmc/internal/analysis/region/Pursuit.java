package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Point;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One search from its start to its result, which is there however early it is stopped. */
final class Pursuit {
  private final Subject subject;
  private final boolean negated;
  private final List<Subject.Limit> limits;
  private final Placement placement;
  private final Stint stint;
  private final Judge judge;
  private final Incumbent incumbent;
  private final Function<Placement, Part> parts;
  private final BranchAndBound search;

  /** For the greatest value of a subject or its negative, or only for one that breaks a limit. */
  Pursuit(
      Document document,
      Subject subject,
      boolean negated,
      List<Subject.Limit> limits,
      Subject.@Nullable Limit toBreak,
      Allowance allowance,
      Placement placement,
      Stint stint) {
    this.placement = placement;
    this.subject = subject;
    this.negated = negated;
    this.limits = limits;
    this.stint = stint;
    Numerics numerics = allowance.numerics();
    Monitor monitor = stint.monitor();
    judge = new Judge(document, subject, limits, numerics, monitor);
    incumbent = new Incumbent(judge, negated, allowance.precision(), toBreak);
    parts = face -> new Part(face, subject, negated, limits, numerics, monitor);
    Enclosure range = subject.range(placement.hull());
    double natural = negated ? 0 - range.low() : range.high();
    search = new BranchAndBound(parts, document.parameters().size(), natural, incumbent, monitor);
  }

  /** Searches from a point that lies in the region, if one is given. */
  Optimum run(@Nullable Point start) {
    boolean ended =
        stint.attempt(
            () -> {
              if (start != null) {
                incumbent.offer(start);
              }
              Part part = parts.apply(placement);
              search.run(part, facesMatter(part), start == null ? null : start.doubles());
            });
    if (!ended) {
      stint.afterwards(
          () -> {
            search.finish();
            if (incumbent.best() == null) {
              placement.point(placement.box().centre(), 15).ifPresent(incumbent::offer);
            }
          });
    }
    boolean settled = incumbent.isBroken() || search.isSettled();
    if (ended && !settled && incumbent.best() == null && judge.failure().isPresent()) {
      throw judge.failure().get();
    }
    List<String> remarks =
        search.remarks(
            bound ->
                (negated ? "no other value is below " : "no other value is above ")
                    + Numbers.text(negated ? 0 - bound : bound));
    double bound = Math.max(search.bound(), incumbent.value());
    return new Optimum(
        incumbent.best(),
        negated ? 0 - bound : bound,
        stint.account(settled, search.boxes(), remarks));
  }

  /**
   * The probability of an until is a supremum of polynomials, so it never jumps upwards at a point
   * that others approach, as they do in a box with no walls.
   */
  private boolean facesMatter(Part part) {
    Query.Kind kind = negated ? Query.Kind.NOT_UNTIL : Query.Kind.UNTIL;
    return !limits.isEmpty()
        || part.walls().program().outputCount() > 0
        || !subject.measures(kind::equals)
        || !subject.hasAtomsOnly();
  }

  boolean foundCounterexample() {
    return incumbent.isBroken();
  }
}
