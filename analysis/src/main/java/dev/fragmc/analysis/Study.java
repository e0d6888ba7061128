package dev.fragmc.analysis;

import dev.fragmc.Observer;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.request.Demands;
import dev.fragmc.internal.analysis.request.GivenRanges;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.runtime.Decimals;
import dev.fragmc.runtime.Answer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Asks about a property over a region, as {@code fragmc optimise}, {@code verify} and {@code
 * confidence} do. It is immutable: each setting gives a new study.
 *
 * <pre>{@code
 * Study.Optimum best = Study.of(result.answer("success")).region("*=0.1:0.9").maximum();
 * }</pre>
 *
 * <p>When the time is up, or the thread is interrupted, a question gives what is known by then. Bad
 * input throws {@link dev.fragmc.FragmcException}. Ask one question of a result at a time.
 */
public final class Study {
  /** Why a search ended. */
  public enum Ending {
    /** The question is answered. */
    SETTLED,
    OUT_OF_TIME,
    /** The thread was interrupted, and still is. */
    INTERRUPTED,
    /** More time would not help; a remark says why. */
    STUCK
  }

  /** How a search went, with sentences on what was left out or why there is no proof. */
  public record Account(Ending ending, long boxes, List<String> remarks) {}

  /**
   * A valid point of the region, and the number there.
   *
   * @param point the nearest doubles
   * @param exactPoint the point itself, in decimals or fractions
   * @param value 1 or 0 for a property that is true or false and compares no number
   * @param errorBound as from {@link Answer#errorBoundAt}
   */
  public record Sample(
      Map<String, Double> point, Map<String, String> exactPoint, double value, double errorBound) {}

  /**
   * The best point that was found, and a bound that none passes, which may be infinite. If the
   * search is settled without a point, none meets the requirements.
   *
   * @param converged whether value and bound are within the precision
   */
  public record Optimum(Optional<Sample> best, double bound, boolean converged, Account account) {}

  /** What is proved of a requirement, or in a confidence interval, what holds at its level. */
  public enum Outcome {
    HOLDS,
    VIOLATED,
    UNKNOWN
  }

  /**
   * Whether a requirement is met at all valid points.
   *
   * @param worst the counterexample, or else the point that was found to come closest to one
   * @param bound no value is further towards a violation; NaN if no number is compared
   */
  public record Verdict(Outcome outcome, Optional<Sample> worst, double bound, Account account) {}

  /** Which way a value provably moves as a parameter grows. It may also stay the same. */
  public enum Trend {
    INCREASING,
    DECREASING,
    CONSTANT,
    UNKNOWN
  }

  /** What is proved of all points of a box. */
  public enum Zone {
    SAFE,
    UNSAFE,
    /** No point is valid, apart from its rim. */
    INVALID,
    UNDECIDED
  }

  /** The corners of a box, in the parameters that were cut, and its share of the volume. */
  public record Box(Zone zone, Map<String, Double> low, Map<String, Double> high, double share) {}

  /** A region cut into boxes, and the share of each zone. */
  public record Coverage(Map<Zone, Double> shares, List<Box> boxes, Account account) {}

  /**
   * A point of a front, with the value of each objective.
   *
   * @param bound no point that is as good in the second objective passes it in the first
   */
  public record Step(Sample first, double second, double bound) {}

  /** A Pareto front, from the best in the first objective to the best in the second. */
  public record Front(List<Step> steps, Account account) {}

  /**
   * The interval of a parameter that was observed.
   *
   * @param narrowing about how much narrower the property's interval would be with twice the
   *     observations of this parameter; NaN if that cannot be told
   */
  public record Observed(String parameter, double lower, double upper, double narrowing) {}

  /**
   * A confidence interval.
   *
   * @param estimate the value at the observed frequencies; NaN if there is none
   * @param outcome empty if nothing is required
   * @param parameters the most promising first
   */
  public record Interval(
      double level,
      double lower,
      double upper,
      double estimate,
      Optional<Outcome> outcome,
      List<Observed> parameters,
      Account account) {}

  private final StudyPlan plan;

  private Study(StudyPlan plan) {
    this.plan = plan;
  }

  /** A study of a property's number, or of the one that it compares. */
  public static Study of(Answer property) {
    return new Study(new StudyPlan(property));
  }

  private Study with(Consumer<StudyPlan> change) {
    StudyPlan changed = new StudyPlan(plan);
    change.accept(changed);
    return new Study(changed);
  }

  /**
   * Sets ranges and fixed values, as in {@code p=0.1:0.9,q=1/3,*=0.01:0.99}, in place of earlier
   * ones for these names.
   */
  public Study region(String ranges) {
    return with(next -> next.ranges.putAll(GivenRanges.parse(List.of(ranges)).ranges()));
  }

  /** Sets the range of a parameter, or with {@code "*"} of all that are not named. */
  public Study range(String parameter, double low, double high) {
    return region(parameter + "=" + Decimals.text(low) + ":" + Decimals.text(high));
  }

  /** Fixes parameters. */
  public Study at(Map<String, ? extends Number> values) {
    return with(next -> next.ranges.putAll(GivenRanges.NONE.over(texts(values)).ranges()));
  }

  /** What the property's number must satisfy, such as {@code ">=0.99"}. */
  public Study require(String bound) {
    return with(next -> next.required = Demands.comparison("a bound", bound));
  }

  /** Keeps an optimum, a repair or a front to the points at which another property is true. */
  public Study subjectTo(Answer requirement) {
    return with(next -> next.demand(requirement, null));
  }

  /** The same, for the points at which its number satisfies a bound such as {@code "<=20"}. */
  public Study subjectTo(Answer property, String bound) {
    return with(next -> next.demand(property, Demands.comparison("a bound", bound)));
  }

  /** The relative gap between a value and its bound that will do; at first 1e-4. */
  public Study precision(double gap) {
    return with(next -> next.precision = StudyPlan.small("the precision", gap));
  }

  /** The relative error allowed in numerical methods, as with {@code --epsilon}. */
  public Study epsilon(double error) {
    return with(next -> next.epsilon = StudyPlan.small("epsilon", error));
  }

  /** How long each question may search; at first a minute. */
  public Study time(Duration time) {
    if (time.isNegative() || time.isZero() || time.toSeconds() >= 1_000_000_000) {
      throw Failures.input("the time must be positive, and less than 1e9 seconds");
    }
    return with(next -> next.time = time);
  }

  /** Who hears of progress and warnings. */
  public Study observer(Observer observer) {
    return with(next -> next.observer = observer);
  }

  /** Adds that the event of a probability occurred in so many of the trials. */
  public Study trials(String parameter, long count, long trials) {
    return with(
        next -> next.observe(parameter, counts -> counts.addTrials(parameter, count, trials)));
  }

  /** Adds that the event of a rate occurred so often in a time. */
  public Study events(String parameter, long count, double time) {
    if (!Double.isFinite(time)) {
      throw Failures.input("the time of " + parameter + " must be finite");
    }
    Rational exact = Rational.ofDecimal(time);
    return with(next -> next.observe(parameter, counts -> counts.addTime(parameter, count, exact)));
  }

  /** Adds the observations in a CSV file, as for {@code --counts}. */
  public Study counts(Path file) {
    return with(next -> next.observe(file));
  }

  /** The greatest value among the points that meet {@link #require} and {@link #subjectTo}. */
  public Optimum maximum() {
    return Published.of(plan.optimise(true), plan.parameters());
  }

  /** The least value among the points that meet {@link #require} and {@link #subjectTo}. */
  public Optimum minimum() {
    return Published.of(plan.optimise(false), plan.parameters());
  }

  /**
   * The nearest point that meets this property and all further requirements. Value and bound are
   * Euclidean distances, with each change as a share of its parameter's range.
   */
  public Optimum nearest(Map<String, ? extends Number> point) {
    return Published.of(plan.nearest(texts(point)), plan.parameters());
  }

  /** At most so many points of the Pareto front of this property and a second one. */
  public Front front(boolean maximiseThis, Answer second, boolean maximiseSecond, int steps) {
    return Published.of(plan.front(maximiseThis, second, maximiseSecond, steps), plan.parameters());
  }

  /** Whether the property is true, or meets {@link #require}, at every valid point. */
  public Verdict verify() {
    return Published.of(plan.inquiry().verify(plan.requirement()), plan.parameters());
  }

  /** Cuts the region until this share of it is proved safe, unsafe or invalid. */
  public Coverage cover(double share) {
    if (!(share > 0 && share <= 1)) {
      throw Failures.input("the share must be above 0 and at most 1");
    }
    return Published.of(plan.inquiry().cover(plan.requirement(), share), plan.parameters());
  }

  /** The trend in each parameter that varies. */
  public Map<String, Trend> trends() {
    return Published.of(plan.inquiry().trends(plan.entry), plan.parameters());
  }

  /** The interval at a level such as 0.95. The region serves the parameters with no observation. */
  public Interval confidence(double level) {
    return Published.of(plan.assess(level));
  }

  private static Map<String, String> texts(Map<String, ? extends Number> values) {
    Map<String, String> texts = new LinkedHashMap<>();
    values.forEach((name, value) -> texts.put(name, value.toString()));
    return texts;
  }
}
