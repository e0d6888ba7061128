package dev.fragmc.internal.analysis.monotone;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.numerics.SparsePattern;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A core's transitions, taken apart into positive multiples of a few rates, as lumping has added up
 * the events that lead to one state. An exit has no moves.
 */
final class Moves {
  private static final int MAX_TERMS = 16;

  /** A multiple of a step of the labels' program, or with -1 of 1. */
  record Multiple(int base, Rational factor) {}

  private final int[] starts;
  private final IntArrayList targets = new IntArrayList();
  private final List<Multiple> weights = new ArrayList<>();

  Moves(Core core, Program labels) {
    List<List<Multiple>> sums = new ArrayList<>();
    for (int step = 0; step < labels.size(); step++) {
      sums.add(terms(labels, step, sums));
    }
    // A weight is positive, and so is a base that one is a positive multiple of.
    Set<Integer> positive = new HashSet<>(Set.of(-1));
    for (int label : core.weights()) {
      List<Multiple> terms = sums.get(labels.output(label));
      if (terms.size() == 1) {
        positive.add(terms.get(0).base());
      }
    }
    SparsePattern pattern = core.pattern();
    starts = new int[core.states() + core.exits() + 1];
    for (int state = 0; state < core.states(); state++) {
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        int step = labels.output(core.weights()[e]);
        boolean parts = sums.get(step).stream().allMatch(term -> positive.contains(term.base()));
        for (Multiple term : parts ? sums.get(step) : whole(step)) {
          targets.add(pattern.target(e));
          weights.add(term);
        }
      }
      starts[state + 1] = targets.size();
    }
    Arrays.fill(starts, core.states(), starts.length, targets.size());
  }

  private static List<Multiple> whole(int step) {
    return List.of(new Multiple(step, Rational.ONE));
  }

  /** A step as a sum of terms with positive factors and distinct bases. */
  private static List<Multiple> terms(Program program, int step, List<List<Multiple>> earlier) {
    if (program.isConstant(step)) {
      Constant constant = program.constant(step);
      return constant.isRounded() || constant.value().signum() <= 0
          ? whole(step)
          : List.of(new Multiple(-1, constant.value()));
    }
    if (!program.isOperation(step)) {
      return whole(step);
    }
    List<Multiple> left = earlier.get(program.left(step));
    List<Multiple> right = earlier.get(program.right(step));
    Map<Integer, Rational> sum = new TreeMap<>();
    if (program.op(step) == Op.ADD && left.size() + right.size() <= MAX_TERMS) {
      Stream.concat(left.stream(), right.stream())
          .forEach(term -> sum.merge(term.base(), term.factor(), Rational::add));
    } else if (program.op(step) == Op.MULTIPLY && (isNumber(left) || isNumber(right))) {
      Rational scale = (isNumber(left) ? left : right).get(0).factor();
      (isNumber(left) ? right : left)
          .forEach(term -> sum.put(term.base(), scale.multiply(term.factor())));
    }
    return sum.isEmpty()
            || sum.values().stream().anyMatch(factor -> factor.bits() > Circuit.BIT_BUDGET)
        ? whole(step)
        : sum.entrySet().stream()
            .map(term -> new Multiple(term.getKey(), term.getValue()))
            .toList();
  }

  private static boolean isNumber(List<Multiple> terms) {
    return terms.size() == 1 && terms.get(0).base() < 0;
  }

  int count(int state) {
    return starts[state + 1] - starts[state];
  }

  int target(int state, int move) {
    return targets.getInt(starts[state] + move);
  }

  Multiple weight(int state, int move) {
    return weights.get(starts[state] + move);
  }

  /** The factor of each of a state's moves. */
  Rational[] amounts(int state) {
    Rational[] amounts = new Rational[count(state)];
    Arrays.setAll(amounts, move -> weight(state, move).factor());
    return amounts;
  }

  boolean leadsTo(int from, int to) {
    for (int move = 0; move < count(from); move++) {
      if (target(from, move) == to) {
        return true;
      }
    }
    return false;
  }
}
