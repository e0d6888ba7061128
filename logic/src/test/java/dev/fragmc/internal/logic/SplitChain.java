package dev.fragmc.internal.logic;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.fixtures.DenseSolver;
import dev.fragmc.internal.markov.States;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The method of Courcoubetis and Yannakakis (1995) in dense fractions, which shares nothing with
 * the product's. Each temporal operator splits every state by whether the path from it satisfies
 * that.
 */
final class SplitChain {
  private Rational[][] weights;
  private Rational[] start;

  /** The states in which each formula so far holds; a formula is an index. */
  private final List<BitSet> truths = new ArrayList<>();

  /** The first formulae are these sets. */
  SplitChain(Rational[][] rates, int from, List<BitSet> sets) {
    weights = new Rational[rates.length][];
    for (int state = 0; state < rates.length; state++) {
      Rational sum = Arrays.stream(rates[state]).reduce(Rational.ZERO, Rational::add);
      weights[state] =
          Arrays.stream(rates[state]).map(rate -> rate.divide(sum)).toArray(Rational[]::new);
    }
    start = new Rational[rates.length];
    Arrays.setAll(start, state -> state == from ? Rational.ONE : Rational.ZERO);
    truths.addAll(sets);
  }

  Rational probability(int formula) {
    return truths.get(formula).stream()
        .mapToObj(state -> start[state])
        .reduce(Rational.ZERO, Rational::add);
  }

  private int add(BitSet truth) {
    truths.add(truth);
    return truths.size() - 1;
  }

  int not(int formula) {
    return add(States.complement(truths.get(formula), weights.length));
  }

  int and(int left, int right) {
    return add(States.both(truths.get(left), truths.get(right)));
  }

  int or(int left, int right) {
    return add(States.either(truths.get(left), truths.get(right)));
  }

  private interface Rule {
    boolean holds(int state, int successor, boolean holdsThere);
  }

  int next(int formula) {
    BitSet goal = truths.get(formula);
    Rational[] chances = new Rational[weights.length];
    Arrays.setAll(
        chances,
        state ->
            goal.stream()
                .mapToObj(target -> weights[state][target])
                .reduce(Rational.ZERO, Rational::add));
    return split(chances, (state, successor, there) -> goal.get(successor));
  }

  int until(int left, int right) {
    BitSet stay = truths.get(left);
    BitSet goal = truths.get(right);
    return split(
        DenseSolver.until(weights, stay, goal),
        (state, successor, there) -> goal.get(state) || (stay.get(state) && there));
  }

  private record Half(int state, boolean holds, Rational share) {}

  private int split(Rational[] chances, Rule rule) {
    List<Half> halves = new ArrayList<>();
    for (int state = 0; state < chances.length; state++) {
      halves.add(new Half(state, true, chances[state]));
      halves.add(new Half(state, false, Rational.ONE.subtract(chances[state])));
    }
    halves.removeIf(half -> half.share.signum() == 0);
    weights =
        halves.stream()
            .map(
                from ->
                    halves.stream()
                        .map(
                            to ->
                                rule.holds(from.state, to.state, to.holds) == from.holds
                                    ? weights[from.state][to.state]
                                        .multiply(to.share)
                                        .divide(from.share)
                                    : Rational.ZERO)
                        .toArray(Rational[]::new))
            .toArray(Rational[][]::new);
    start =
        halves.stream()
            .map(half -> start[half.state].multiply(half.share))
            .toArray(Rational[]::new);
    truths.replaceAll(truth -> where(halves, half -> truth.get(half.state)));
    return add(where(halves, Half::holds));
  }

  private static BitSet where(List<Half> halves, Predicate<Half> test) {
    return States.of(
        IntStream.range(0, halves.size()).filter(i -> test.test(halves.get(i))).toArray());
  }
}
