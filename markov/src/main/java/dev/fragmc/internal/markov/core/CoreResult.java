package dev.fragmc.internal.markov.core;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.SparsePattern;
import dev.fragmc.internal.numerics.linear.LinearSolver;
import dev.fragmc.internal.numerics.linear.Potential;
import dev.fragmc.internal.numerics.linear.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** One result of a {@link Core} at a point, with its derivatives. */
public final class CoreResult {
  /** Past this probability, that of the other exits has the digits that matter. */
  private static final double NEARLY_SURE = 0.999;

  /**
   * A part of the result, whose payoffs have one sign.
   *
   * @param pays whether an exit has the value 1 in it
   */
  private record Term(Op op, Solution solution, IntPredicate pays) {}

  /** Hears how much a state's equation changes with a label. */
  private interface Effects {
    void add(int state, int label, double effect);
  }

  private final Core core;
  private final LinearSolver.At equations;
  private final BitSet starts;
  private final boolean reward;
  private final List<Term> terms = new ArrayList<>();
  private Constant offset = Constant.ZERO;
  private double rewardError;
  private double @Nullable [] visits;

  CoreResult(Core core, LinearSolver.At equations, Labels labels, int result, int starts) {
    this.core = core;
    this.equations = equations;
    this.starts = States.all(starts);
    reward = result == core.wantedExits();
    if (reward) {
      double[] rewards = new double[core.states()];
      for (int state = 0; state < rewards.length; state++) {
        int label = requireNonNull(core.rewards())[state];
        rewards[state] = labels.values()[label];
        rewardError = Math.max(rewardError, labels.errors()[label]);
      }
      terms.addAll(bySign(rewards, "reward"));
      return;
    }
    terms.add(reaching(Op.ADD, exit -> exit == result, labels, "exit " + result));
    if (starts == 1 && terms.get(0).solution().value(0) > NEARLY_SURE) {
      offset = Constant.ONE;
      terms.set(0, reaching(Op.SUBTRACT, exit -> exit != result, labels, "not exit " + result));
    }
  }

  private Term reaching(Op op, IntPredicate pays, Labels labels, String name) {
    SparsePattern pattern = core.pattern();
    double[] payoffs = new double[core.states()];
    for (int state = 0; state < payoffs.length; state++) {
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        if (pattern.target(e) >= payoffs.length && pays.test(pattern.target(e) - payoffs.length)) {
          payoffs[state] += labels.values()[core.weights()[e]];
        }
      }
    }
    return new Term(op, solve(payoffs, name), pays);
  }

  /** Gains and losses are solved apart, as a relative bound needs. */
  private List<Term> bySign(double[] payoffs, String name) {
    double[] gains = new double[payoffs.length];
    double[] losses = new double[payoffs.length];
    boolean loses = false;
    for (int state = 0; state < payoffs.length; state++) {
      gains[state] = Math.max(0, payoffs[state]);
      losses[state] = Math.max(0, -payoffs[state]);
      loses |= payoffs[state] < 0;
    }
    Term gained = new Term(Op.ADD, solve(gains, name), exit -> false);
    return loses
        ? List.of(gained, new Term(Op.SUBTRACT, solve(losses, name + " lost"), exit -> false))
        : List.of(gained);
  }

  private Solution solve(double[] payoffs, String name) {
    return core.isAverage()
        ? equations.average(payoffs, name)
        : equations.untilLeak(payoffs, starts, name);
  }

  /** The worst relative error of the solves, from any start. */
  public double share() {
    return terms.stream().mapToDouble(term -> term.solution().share(starts)).max().orElse(0);
  }

  /** The result from a start, with a proved bound. */
  public Constant value(int start) {
    Constant sum = offset;
    for (Term term : terms) {
      double value = term.solution().value(start);
      double error = term.solution().error(start);
      if (value != 0 || error != 0) {
        Constant part =
            Constant.within(Rational.ofBinary(value), error + rewardError * (value + error));
        sum = sum.equals(Constant.ZERO) && term.op() == Op.ADD ? part : sum.apply(term.op(), part);
      }
    }
    return sum;
  }

  /**
   * The derivative of the result from state 0 by each label, for one more solve.
   *
   * @throws dev.fragmc.internal.numerics.linear.NoBound if it would be lost in rounding
   */
  public double[] byLabel() {
    double[] derivatives = new double[core.labels().length];
    for (Term term : terms) {
      double[] times = term.solution().times(0);
      effects(term, (state, label, effect) -> derivatives[label] += times[state] * effect);
    }
    return derivatives;
  }

  /** The derivative of the result from each start, along a direction in which the labels change. */
  public double[] along(double[] direction) {
    double[] slopes = new double[starts.length()];
    for (Term term : slopeTerms(direction)) {
      Arrays.setAll(slopes, start -> term.op().apply(slopes[start], term.solution().value(start)));
    }
    return slopes;
  }

  /**
   * The result from state 0 along a direction in which the labels change. With e another such
   * direction, the second derivative along both is this {@code byLabel} times e, plus e's times
   * this one.
   */
  public record Bend(double slope, double[] byLabel) {}

  /**
   * The result's part in second derivatives, for up to two more solves.
   *
   * @throws dev.fragmc.internal.numerics.linear.NoBound if it would be lost in rounding
   */
  public Bend bend(double[] direction) {
    double[] times = visits != null ? visits : terms.get(terms.size() - 1).solution().times(0);
    visits = times;
    double slope = 0;
    double[] byLabel = new double[core.labels().length];
    for (Term term : slopeTerms(direction)) {
      term.solution().requireSmooth();
      slope = term.op().apply(slope, term.solution().value(0));
      weightEffects(term, (state, label, effect) -> byLabel[label] += times[state] * effect);
    }
    return new Bend(slope, byLabel);
  }

  /** The derivative of each state's value along a direction, in parts. */
  private List<Term> slopeTerms(double[] direction) {
    double[] changes = new double[core.states()];
    for (Term term : terms) {
      term.solution().requireSmooth();
      effects(term, (state, label, effect) -> changes[state] += direction[label] * effect);
    }
    return bySign(changes, "slope");
  }

  private void effects(Term term, Effects effects) {
    weightEffects(term, effects);
    for (int state = 0; reward && term.op() == Op.ADD && state < core.states(); state++) {
      effects.add(state, requireNonNull(core.rewards())[state], 1);
    }
  }

  private void weightEffects(Term term, Effects effects) {
    SparsePattern pattern = core.pattern();
    Potential differences = term.solution().differences();
    double sign = term.op().apply(0, 1);
    for (int state = 0; state < core.states(); state++) {
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        int exit = pattern.target(e) - core.states();
        double rise =
            exit < 0
                ? differences.rise(state, pattern.target(e))
                : (term.pays().test(exit) ? 1 : 0) - term.solution().value(state);
        effects.add(state, core.weights()[e], sign * rise);
      }
    }
  }
}
