package dev.fragmc.internal.cli;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.fixtures.DenseSolver;
import dev.fragmc.internal.markov.States;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * A small seeded model whose weights cancel, vanish or differ by many decades at its point, with
 * the same numbers in exact arithmetic.
 */
record HardChain(
    String text,
    Map<String, Rational> point,
    Rational[][] weights,
    Rational[] rewards,
    boolean continuous) {
  private record Term(String text, Rational value) {}

  static HardChain of(long seed) {
    Random random = new Random(seed);
    boolean continuous = random.nextBoolean();
    Rational p = probability(random);
    Rational q = random.nextInt(6) == 0 ? not(p) : probability(random).multiply(not(p));
    Rational r =
        random.nextInt(8) == 0 ? Rational.ZERO : Rational.parse("3e" + (random.nextInt(33) - 20));
    List<Term> shares =
        List.of(
            new Term("p", p),
            new Term("q", q),
            new Term("(1-p-q)", not(p.add(q))),
            new Term("(1-pow(1-p,30))", not(not(p).pow(30))),
            new Term("(r/(1+r))", r.divide(r.add(Rational.ONE))),
            new Term("1e-19", Rational.parse("1e-19")),
            new Term("pow(1-1e-19,3)", not(Rational.parse("1e-19")).pow(3)));
    List<Term> amounts =
        List.of(
            new Term("r", r),
            new Term("1", Rational.ONE),
            new Term("1e9", Rational.parse("1e9")),
            new Term("(1+p)", p.add(Rational.ONE)));
    int states = 5 + random.nextInt(5);
    Rational[][] weights = new Rational[states][states];
    Rational[] rewards = new Rational[states];
    StringBuilder commands = new StringBuilder();
    StringBuilder items = new StringBuilder();
    for (int s = 0; s < states; s++) {
      Arrays.fill(weights[s], Rational.ZERO);
      Term share = shares.get(random.nextInt(shares.size()));
      Term pace = amounts.get(continuous ? random.nextInt(amounts.size()) : 1);
      int[] targets =
          s >= states - 2
              ? new int[] {s, s}
              : new int[] {s + 1, random.nextInt(4) == 0 ? states - 1 : random.nextInt(states)};
      weights[s][targets[0]] = pace.value.multiply(share.value);
      weights[s][targets[1]] = weights[s][targets[1]].add(pace.value.multiply(not(share.value)));
      commands.append(
          "[] s=%d -> %s*%s:(s'=%d) + %s*(1-%s):(s'=%d);\n"
              .formatted(s, pace.text, share.text, targets[0], pace.text, share.text, targets[1]));
      Term amount = amounts.get(random.nextInt(amounts.size()));
      boolean loss = random.nextInt(4) == 0;
      rewards[s] = loss ? amount.value.negate() : amount.value;
      items.append("s=%d : %s%s;\n".formatted(s, loss ? "-" : "", amount.text));
    }
    String text =
        "%s const double p; const double q; const double r; module m s:[0..%d];\n%sendmodule rewards\n%sendrewards label \"goal\" = s=%d; label \"end\" = s>=%d;"
            .formatted(
                continuous ? "ctmc" : "dtmc", states - 1, commands, items, states - 1, states - 2);
    return new HardChain(
        text, new TreeMap<>(Map.of("p", p, "q", q, "r", r)), weights, rewards, continuous);
  }

  private static Rational probability(Random random) {
    Rational small = Rational.parse("7e-" + (1 + random.nextInt(20)));
    return List.of(small, small, small, not(small), not(small), Rational.ZERO, Rational.ONE)
        .get(random.nextInt(7));
  }

  static Rational not(Rational probability) {
    return Rational.ONE.subtract(probability);
  }

  String assignments() {
    return point.entrySet().stream().map(Object::toString).collect(Collectors.joining(","));
  }

  /** The probability of reaching some states, from each. */
  Rational[] reach(BitSet goal) {
    return DenseSolver.until(weights, States.all(weights.length), goal);
  }

  Rational[] reachGoal() {
    return reach(States.of(weights.length - 1));
  }

  Optional<Rational> rewardUntilEnd() {
    return DenseSolver.reward(weights, rewards, States.of(weights.length - 2, weights.length - 1));
  }
}
