package dev.fragmc.internal.analysis.pareto;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.region.Aim;
import dev.fragmc.internal.analysis.region.Allowance;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.region.Inquiries;
import dev.fragmc.internal.analysis.region.Inquiry;
import dev.fragmc.internal.analysis.region.Optimum;
import dev.fragmc.internal.analysis.region.Witness;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.Value;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Finds a Pareto front by optimising the first objective with the second held to one level after
 * another, so the front need not be convex or connected.
 */
public final class Pareto {
  public static final int DEFAULT_POINTS = 11;

  private final Document document;
  private final Domain domain;
  private final Allowance allowance;
  private final Monitor monitor;

  private Pareto(Document document, Domain domain, Allowance allowance, Monitor monitor) {
    this.document = document;
    this.domain = domain;
    this.allowance = allowance;
    this.monitor = monitor;
  }

  /** The allowance's time is for a whole front. */
  public static Pareto of(Document document, Domain domain, Allowance allowance, Monitor monitor) {
    return new Pareto(document, domain, allowance, monitor);
  }

  /** At most so many points that meet all demands, with both ends among them. */
  public Front front(Aim first, Aim second, List<Demand> demands, int points) {
    if (points < 2) {
      throw Failures.input("a front needs at least 2 points, not " + points);
    }
    return new Sweep(atNumber(first), atNumber(second), demands, points).run();
  }

  private Aim atNumber(Aim aim) {
    return new Aim(Inquiry.numberOf(document, aim.entry()).entry(), aim.greatest());
  }

  /** A value with the sign that makes more of it better. */
  private static double merit(Aim aim, double value) {
    return aim.greatest() ? value : -value;
  }

  /** A point, whose bound is for all that reach a level. All three numbers are merits. */
  private record Probe(Front.Step step, double first, double second, double level) {}

  /** The search for one front. */
  private final class Sweep {
    /** A tie is broken within this share of the precision, which rounding does not reach. */
    private static final double TIE = 1e-4;

    private final Aim first;
    private final Aim second;
    private final List<Demand> demands;
    private final int points;
    private final Inquiries inquiries = new Inquiries(document, allowance, monitor);
    private final PointReader reader =
        new PointReader(
            document,
            PointReader.Precision.CAREFUL,
            allowance.numerics(),
            monitor.withoutProgress());

    /** By ascending level. */
    private final List<Probe> probes = new ArrayList<>();

    Sweep(Aim first, Aim second, List<Demand> demands, int points) {
      this.first = first;
      this.second = second;
      this.demands = demands;
      this.points = points;
    }

    Front run() {
      try {
        findEnds();
        for (int tried = 0; tried < 2L * points && undominated().size() < points; tried++) {
          if (!inquiries.hasTime() || !fillGap(tried < points / 3)) {
            break;
          }
        }
      } catch (FragmcException e) {
        inquiries.endBy(e);
      }
      return new Front(undominated(), inquiries.account());
    }

    private void findEnds() {
      Optimum bestFirst = inquiries.optimise(domain, first, demands, 3);
      if (bestFirst.best() == null) {
        return;
      }
      Probe start = probe(bestFirst.best().point(), bestFirst.bound(), Double.NEGATIVE_INFINITY);
      probes.add(start);
      Witness bestSecond =
          inquiries.hasTime() ? inquiries.optimise(domain, second, demands, 3).best() : null;
      if (bestSecond == null
          || !isBetter(merit(second, bestSecond.value().toDouble()), start.second())) {
        return;
      }
      Probe end = probe(bestSecond.point(), bestFirst.bound(), Double.NEGATIVE_INFINITY);
      if (!isBetter(start.first(), end.first())) {
        probes.set(0, end);
        return;
      }
      double error = Double.isFinite(bestSecond.errorBound()) ? bestSecond.errorBound() : 0;
      double level = Math.min(eased(end.second() - 2 * error), Double.MAX_VALUE);
      probes.add(new Probe(end.step(), end.first(), end.second(), level));
      // Each end may tie in its own objective with points that are better in the other.
      if (inquiries.hasTime()) {
        probes.set(1, atLevel(level, probes.get(1)));
      }
      if (inquiries.hasTime()
          && Double.isFinite(start.first())
          && isBetter(start.first(), probes.get(1).first())) {
        double tie = Box.isExact(start.first()) ? start.first() : eased(start.first());
        Witness tied = inquiries.optimise(domain, second, with(first, tie), points).best();
        if (tied != null && isClearGain(merit(second, tied.value().toDouble()), start, end)) {
          probes.set(0, probe(tied.point(), bestFirst.bound(), Double.NEGATIVE_INFINITY));
        }
      }
      if (!isBetter(start.first(), probes.get(1).first())) {
        probes.remove(0);
      }
    }

    /** Whether more is gained in the second objective than the easing of the first explains. */
    private boolean isClearGain(double merit, Probe start, Probe end) {
      double span = end.second() - start.second();
      return merit - start.second() > (Double.isFinite(span) ? 1e-3 * span : 0);
    }

    /** Halves the largest rectangle between two neighbours, in which the front is not known. */
    private boolean fillGap(boolean unboundedFirst) {
      int widest = -1;
      double largest = 0;
      double level = 0;
      double reached = Double.NEGATIVE_INFINITY;
      for (int i = 1; i < probes.size(); i++) {
        Probe before = probes.get(i - 1);
        Probe after = probes.get(i);
        reached = Math.max(reached, before.second());
        double area = (after.level() - reached) * (before.first() - after.first());
        boolean unbounded = Double.isInfinite(area) || after.level() == Double.MAX_VALUE;
        if (isBetter(after.level(), reached) && isBetter(before.first(), after.first())) {
          // An infinite end would draw all points to itself.
          double size =
              unbounded && !unboundedFirst ? Double.MIN_VALUE : Math.max(area, Double.MIN_NORMAL);
          if (size > largest) {
            largest = size;
            widest = i;
            level = between(reached, after.level());
          }
        }
      }
      if (widest > 0) {
        probes.add(widest, atLevel(level, probes.get(widest)));
      }
      return widest > 0;
    }

    /** A short decimal near the middle, or a step towards an infinite end. */
    private static double between(double low, double high) {
      if (low == Double.NEGATIVE_INFINITY) {
        return high == Double.MAX_VALUE ? 0 : high - Math.max(1, Math.abs(high));
      }
      if (high == Double.MAX_VALUE) {
        return low + Math.max(1, Math.abs(low));
      }
      int decimals = (int) Math.ceil(-Math.log10((high - low) / 20));
      return BigDecimal.valueOf(low / 2 + high / 2)
          .setScale(decimals, RoundingMode.HALF_EVEN)
          .doubleValue();
    }

    /** The best point that reaches a level, as {@code known} does. */
    private Probe atLevel(double level, Probe known) {
      Optimum optimum =
          inquiries.optimise(domain, first, with(second, level), points + 2 - probes.size());
      Witness best = optimum.best();
      boolean better =
          best != null && isBetter(merit(first, best.value().toDouble()), known.first());
      Witness chosen = better ? requireNonNull(best) : known.step().first();
      // The bound of a lower level holds too, and the first probe's holds for all.
      double bound =
          Math.min(merit(first, optimum.bound()), merit(first, probes.get(0).step().bound()));
      return probe(chosen.point(), merit(first, bound), level);
    }

    private List<Demand> with(Aim aim, double level) {
      Constant threshold = Constant.of(Rational.ofDecimal(merit(aim, level)));
      Operator relation = aim.greatest() ? Operator.AT_LEAST : Operator.AT_MOST;
      List<Demand> all = new ArrayList<>(demands);
      all.add(new Demand(aim.entry(), new Entry.Comparison(relation, threshold)));
      return all;
    }

    private Probe probe(Point point, double bound, double level) {
      PointReader.At at = reader.at(point);
      Witness one = read(at, first);
      Value other = read(at, second).value();
      return new Probe(
          new Front.Step(one, other, bound),
          merit(first, one.value().toDouble()),
          merit(second, other.toDouble()),
          level);
    }

    private double eased(double merit) {
      return Double.isInfinite(merit)
          ? merit
          : merit - Math.abs(merit) * Math.max(1e-12, TIE * allowance.precision());
    }

    private boolean isBetter(double merit, double other) {
      return merit > other
          && merit - other > allowance.precision() * Math.min(Math.abs(merit), Math.abs(other));
    }

    private List<Front.Step> undominated() {
      List<Probe> sorted = new ArrayList<>(probes);
      sorted.sort(
          Comparator.comparingDouble(Probe::second).thenComparingDouble(Probe::first).reversed());
      List<Front.Step> steps = new ArrayList<>();
      double best = Double.NEGATIVE_INFINITY;
      for (Probe probe : sorted) {
        if (steps.isEmpty() || probe.first() > best) {
          steps.add(0, probe.step());
          best = probe.first();
        }
      }
      return steps;
    }
  }

  private static Witness read(PointReader.At at, Aim aim) {
    Reading reading = at.read(aim.entry());
    if (reading.failure() != null) {
      throw reading.failure();
    }
    return new Witness(at.point(), requireNonNull(reading.value()), reading.errorBound());
  }
}
