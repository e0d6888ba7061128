package dev.fragmc.internal.analysis.confidence;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Value;
import dev.fragmc.internal.runtime.points.CountFile;
import dev.fragmc.internal.runtime.points.PointInput;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** Observations by parameter name. Those of one parameter add up. */
public final class Counts {
  private final Map<String, Tally> tallies = new LinkedHashMap<>();

  /** The counts in a CSV text. */
  public static Counts read(PointInput input, Document document, Monitor monitor) {
    Counts counts = new Counts();
    new CountFile(input, document, monitor)
        .read(row -> counts.add(row.parameter(), row.count(), row.exposure(), row.timed()));
    return counts;
  }

  /** Adds that the event of a probability occurred in so many of the trials. */
  public Counts addTrials(String parameter, long count, long trials) {
    return add(parameter, Rational.of(count), Rational.of(trials), false);
  }

  /** Adds that the event of a rate occurred so often in a time. */
  public Counts addTime(String parameter, long count, Rational time) {
    return add(parameter, Rational.of(count), time, true);
  }

  private Counts add(String name, Rational count, Rational exposure, boolean timed) {
    requireCountable("count of " + name, count);
    if (!timed) {
      requireCountable("trials of " + name, exposure);
      if (count.compareTo(exposure) > 0) {
        throw Failures.input(
            "the count of " + name + ", " + count + ", is more than its " + exposure + " trials");
      }
    } else if (exposure.signum() == 0
        ? count.signum() > 0
        : !(exposure.doubleValue() >= 1e-100 && exposure.doubleValue() <= 1e100)) {
      throw Failures.input(
          "the time of " + name + " must be between 1e-100 and 1e100, or 0 with a count of 0");
    }
    Tally earlier = tallies.getOrDefault(name, new Tally(0, Rational.ZERO, timed));
    if (earlier.timed() != timed) {
      throw Failures.input(
          name + " has both trials and a time; a probability takes trials, and a rate a time");
    }
    Tally sum =
        new Tally(
            earlier.count() + count.floor().longValue(), earlier.exposure().add(exposure), timed);
    requireCountable("sum for " + name, timed ? Rational.of(sum.count()) : sum.exposure());
    tallies.put(name, sum);
    return this;
  }

  private static void requireCountable(String what, Rational number) {
    if (!number.isWhole() || number.signum() < 0 || number.doubleValue() > 1e15) {
      throw Failures.input(
          "the "
              + what
              + " must be a whole number from 0 to 1e15, not "
              + new Value.Precise(Constant.of(number)).text());
    }
  }

  public Map<String, Tally> tallies() {
    return Collections.unmodifiableMap(tallies);
  }
}
