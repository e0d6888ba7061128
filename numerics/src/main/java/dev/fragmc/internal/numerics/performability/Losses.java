package dev.fragmc.internal.numerics.performability;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.numerics.Recurrence;
import dev.fragmc.internal.numerics.uniformisation.Poisson;
import org.jspecify.annotations.Nullable;

/**
 * The error of a computation on probabilities in which nothing is subtracted. Rounding then costs a
 * share of each value, and what is cut off a series costs a distance.
 */
public final class Losses {
  private static final double UNIT = 0x1p-53;

  /**
   * Roundings for each jump, besides its step: 26 from the means of the Poisson weights, 8 from
   * their tables, 5 from a link of the recursion and 2 from sums.
   */
  private static final int PER_JUMP = 48;

  private static final int PER_CARRY = 5;

  private final double cut;
  private double share;
  private double distance;

  /** No tail is to be cut off that weighs more than {@code cut}. */
  public Losses(double cut) {
    this.cut = Math.max(cut, Recurrence.LEAST_VALUE);
  }

  double cut() {
    return cut;
  }

  /** After how many jumps a Poisson series with this mean ends. */
  public int jumps(double mean) {
    if (!(mean < 1e9)) {
      throw Failures.limit(
          "the bounds on time and reward allow "
              + Numbers.text(mean, 2)
              + " jumps of the fastest state, too many to follow; lower or drop one of them");
    }
    return (int) Math.max(Math.ceil(mean), (double) new Poisson(mean).last(cut));
  }

  public void add(double relative, double absolute) {
    share += relative;
    distance += absolute;
  }

  public void addRoundings(double count) {
    share += count * UNIT;
  }

  /**
   * Counts a series over the jumps of a chain.
   *
   * @param gain by how much the weights of its terms can sum to more than 1
   */
  void addSeries(UniformChain chain, @Nullable Levels levels, int jumps, double gain) {
    double rounds = jumps + 2.0;
    share += rounds * chain.errorPerStep();
    addRoundings(PER_JUMP * rounds + (levels == null ? 0 : PER_CARRY * levels.carries(jumps, cut)));
    double operations = levels == null ? rounds : (levels.wedges() + 1) * rounds * rounds;
    // The series' tail, two tails of each of three windows, and the paths with many carries.
    distance += gain * (8 * cut + 4 * operations * Recurrence.LEAST_VALUE);
  }

  /** The part of the error that a smaller cut would lower. */
  public double distance() {
    return distance;
  }

  /** How far a computed value may be from the true one. */
  public double errorOf(double value) {
    double relative = Math.expm1(2 * share) / 2;
    return relative * value + (1 + relative) * distance;
  }
}
