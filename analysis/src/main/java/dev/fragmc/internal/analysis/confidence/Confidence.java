package dev.fragmc.internal.analysis.confidence;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.analysis.box.Intervals;
import dev.fragmc.internal.analysis.region.Account;
import dev.fragmc.internal.analysis.region.Aim;
import dev.fragmc.internal.analysis.region.Allowance;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.region.Inquiries;
import dev.fragmc.internal.analysis.region.Inquiry;
import dev.fragmc.internal.analysis.region.Optimum;
import dev.fragmc.internal.analysis.region.Verdict;
import dev.fragmc.internal.analysis.region.Witness;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.runtime.Decimals;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Value;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Confidence intervals for properties: the proved extremes over intervals that hold for all
 * parameters at once.
 */
public final class Confidence {
  public static final double DEFAULT_LEVEL = 0.95;

  /** The digits that an end keeps, of itself and of the interval's width. */
  private static final int DIGITS = 5;

  /** Doubles can hardly prove a finer precision. */
  private static final double FINEST = 1e-14;

  private final Document document;
  private final Domain given;
  private final Allowance allowance;
  private final Monitor monitor;

  private Confidence(Document document, Domain given, Allowance allowance, Monitor monitor) {
    this.document = document;
    this.given = given;
    this.allowance = allowance;
    this.monitor = monitor;
  }

  /**
   * The allowance's time is for each assessment.
   *
   * @param given values or ranges, which count only for parameters with no observations
   */
  public static Confidence of(
      Document document, Domain given, Allowance allowance, Monitor monitor) {
    return new Confidence(document, given, allowance, monitor);
  }

  /** Refuses a level that is no probability, or too near to 1 for the quantiles. */
  public static void requireLevel(double level) {
    if (!(level > 0 && level <= 1 - 1e-12)) {
      throw Failures.input(
          "the level must be above 0 and at most 0.999999999999, such as 0.95, not "
              + Decimals.text(level));
    }
  }

  /**
   * The interval for a property's number, or for the one that it compares.
   *
   * @param required what that number should satisfy; if null, the property's own threshold, if any
   */
  public Assessment assess(
      Entry entry, Counts counts, double level, Entry.@Nullable Comparison required) {
    requireLevel(level);
    Demand own = Inquiry.numberOf(document, entry);
    Sums sums = new Sums(document, monitor);
    Margins margins = new Margins(document, given, counts, level, own.entry(), sums, monitor);
    return new Study(own.entry(), sums, margins)
        .run(level, required != null ? required : own.comparison());
  }

  /** The searches for one property. */
  private final class Study {
    private final Entry entry;
    private final Sums sums;
    private final Margins margins;
    private final Inquiries inquiries = new Inquiries(document, allowance, monitor);
    private final End low = new End(false);
    private final End high = new End(true);

    /** The best that is known of one end. */
    private final class End {
      final boolean greatest;
      final int sign;
      double bound;
      @Nullable Witness witness;
      boolean cutShort;

      End(boolean greatest) {
        this.greatest = greatest;
        sign = greatest ? 1 : -1;
        bound = sign * Double.POSITIVE_INFINITY;
      }

      Aim aim() {
        return new Aim(entry, greatest);
      }

      double reached() {
        return witness == null ? Double.NaN : witness.value().toDouble();
      }

      double gap() {
        return Math.abs(bound - reached());
      }

      /** Whether the witness may stand for the point of the extreme. */
      boolean isLocated() {
        return Double.isFinite(gap()) && !(cutShort && gap() > high.reached() - low.reached());
      }

      void take(Optimum optimum) {
        cutShort = optimum.account().ending() == Account.Ending.OUT_OF_TIME;
        bound = sign * Math.min(sign * bound, sign * optimum.bound());
        Witness best = optimum.best();
        if (best != null && !(sign * reached() >= sign * best.value().toDouble())) {
          witness = best;
        }
      }

      double printed() {
        RoundingMode outwards = greatest ? RoundingMode.CEILING : RoundingMode.FLOOR;
        return Double.isFinite(bound)
            ? Tally.rounded(bound, high.bound - low.bound, DIGITS, outwards).doubleValue()
            : bound;
      }
    }

    Study(Entry entry, Sums sums, Margins margins) {
      this.entry = entry;
      this.sums = sums;
      this.margins = margins;
    }

    Assessment run(double level, Entry.@Nullable Comparison required) {
      Value estimate = null;
      Assessment.Verdict verdict = null;
      double[] gains = new double[document.parameters().size()];
      Arrays.fill(gains, Double.NaN);
      try {
        search(low, 2);
        search(high, 1);
        estimate = estimate();
        sharpen();
        verdict = required == null ? null : decide(required);
        gains = gains();
      } catch (FragmcException e) {
        inquiries.endBy(e);
        verdict = required == null || verdict != null ? verdict : byBounds(required);
      }
      return new Assessment(
          level,
          low.printed(),
          high.printed(),
          estimate,
          required,
          verdict,
          ranked(gains),
          inquiries.account());
    }

    private void search(End end, int shares) {
      try {
        end.take(inquiries.optimise(margins.domain(), end.aim(), List.of(), shares));
      } catch (FragmcException e) {
        throw e.kind() == FragmcException.Kind.INPUT
            ? Failures.input("with the intervals from the counts, " + e.getMessage())
            : e;
      }
    }

    /** Many observations give an interval that is narrow even beside the precision of its ends. */
    private void sharpen() {
      boolean settled = inquiries.isSettled();
      for (double precision = allowance.precision(); settled && precision > FINEST; ) {
        double tolerable = 10 * allowance.precision() * (high.bound - low.bound);
        List<End> loose = Stream.of(low, high).filter(end -> end.gap() > 2 * tolerable).toList();
        settled = !loose.isEmpty();
        for (End end : loose) {
          precision = Math.max(FINEST, Math.min(precision / 2, tolerable / Math.abs(end.bound)));
          Allowance finer = new Allowance(precision, inquiries.share(20), allowance.numerics());
          Optimum optimum =
              new Inquiry(document, margins.domain(), finer, monitor)
                  .optimise(end.aim(), List.of());
          end.take(optimum);
          settled &= optimum.converged();
        }
      }
    }

    private @Nullable Value estimate() {
      try {
        Allowance brief = allowance.withTime(allowance.time().dividedBy(10));
        Witness witness =
            new Inquiry(document, margins.estimates(sums), brief, monitor)
                .optimise(low.aim(), List.of())
                .best();
        if (witness == null) {
          inquiries.remark(
              "there is no estimate, as no value was found at the observed frequencies");
          return null;
        }
        if (!margins.unobserved().isEmpty()) {
          inquiries.remark(
              "the estimate takes "
                  + witness.point().describe(margins.unobserved())
                  + ", for want of observations");
        }
        return witness.value();
      } catch (FragmcException e) {
        if (e.kind() == FragmcException.Kind.LIMIT) {
          throw e;
        }
        // The second line of a refusal names the condition that is broken.
        inquiries.remark(
            e.kind() == FragmcException.Kind.INPUT
                ? "there is no estimate, as the observed frequencies do not fit the model"
                    + requireNonNull(e.getMessage())
                        .lines()
                        .skip(1)
                        .findFirst()
                        .map(why -> ": " + why)
                        .orElse("")
                : "there is no estimate: " + Failures.firstLine(e));
        return null;
      }
    }

    private Assessment.Verdict decide(Entry.Comparison required) {
      Assessment.Verdict verdict = byBounds(required);
      if (verdict != Assessment.Verdict.UNDECIDED) {
        return verdict;
      }
      // The threshold may lie between a bound and the extreme itself.
      if (isProved(required)) {
        return Assessment.Verdict.MET;
      }
      return isProved(negated(required)) ? Assessment.Verdict.VIOLATED : verdict;
    }

    private Assessment.Verdict byBounds(Entry.Comparison required) {
      return holdsBetween(low.bound, high.bound, required)
          ? Assessment.Verdict.MET
          : holdsBetween(low.bound, high.bound, negated(required))
              ? Assessment.Verdict.VIOLATED
              : Assessment.Verdict.UNDECIDED;
    }

    private boolean isProved(Entry.Comparison claim) {
      boolean hopeless =
          DoubleStream.of(low.reached(), high.reached())
              .anyMatch(
                  value ->
                      !Double.isNaN(value)
                          && holdsBetween(
                              Math.nextDown(value), Math.nextUp(value), negated(claim)));
      return !hopeless
          && claim.relation() != Operator.UNEQUAL
          && inquiries.hasTime()
          && inquiries.verify(margins.domain(), new Demand(entry, claim), 2).kind()
              == Verdict.Kind.HOLDS;
    }

    private double[] gains() {
      double[] gains = new double[document.parameters().size()];
      List<End> located = Stream.of(low, high).filter(End::isLocated).toList();
      if (located.isEmpty()) {
        Arrays.fill(gains, Double.NaN);
        return gains;
      }
      Map<Integer, Domain.Range> narrower = new TreeMap<>();
      for (int parameter : margins.family().stream().toArray()) {
        monitor.check();
        narrower.put(parameter, margins.doubled(parameter));
      }
      PointReader reader =
          new PointReader(
              document,
              PointReader.Precision.FAST,
              allowance.numerics(),
              monitor.withoutProgress().withoutWarnings());
      for (End end : located) {
        new Narrowing(
                margins.domain(), sums, reader, end.aim(), requireNonNull(end.witness), monitor)
            .addTo(gains, narrower);
      }
      return gains;
    }

    private List<Assessment.Observed> ranked(double[] gains) {
      return margins.family().stream()
          .mapToObj(i -> margins.describe(i, gains[i]))
          .sorted(Comparator.comparingDouble(one -> -one.narrowing()))
          .toList();
    }
  }

  /** Whether a comparison is proved for all numbers of a range. */
  private static boolean holdsBetween(double low, double high, Entry.Comparison claim) {
    Enclosure threshold = Intervals.around(claim.threshold());
    int least = low > threshold.high() ? 1 : low == threshold.high() ? 0 : -1;
    int greatest = high < threshold.low() ? -1 : high == threshold.low() ? 0 : 1;
    return least <= greatest
        && IntStream.rangeClosed(least, greatest).allMatch(claim.relation()::holds);
  }

  private static Entry.Comparison negated(Entry.Comparison claim) {
    return new Entry.Comparison(claim.relation().negated(), claim.threshold());
  }
}
