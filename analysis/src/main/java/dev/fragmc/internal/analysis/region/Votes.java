package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.analysis.box.Box;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;

/** Chooses the parameter along which a box is halved, from several opinions. */
final class Votes {
  /** Width alone has this much say, so that no parameter is passed over for ever. */
  private static final double WIDTH = 0.25;

  private final Box box;
  private final Box whole;
  private final int[] candidates;
  private final double[] votes;

  Votes(Box box, Box whole, BitSet parameters) {
    this.box = box;
    this.whole = whole;
    candidates = parameters.stream().filter(box::canSplit).toArray();
    votes = new double[candidates.length];
    cast(WIDTH, this::width);
  }

  /** A share of the whole range or, where that says too little, of the parameter's own size. */
  private double width(int parameter) {
    double ofSize = box.lows()[parameter] > 0 ? box.width(parameter) / box.highs()[parameter] : 0;
    return Math.max(box.width(parameter) / whole.width(parameter), ofSize / 2);
  }

  /** Shares out a weight in proportion to an opinion, if that is one. */
  void cast(double weight, IntToDoubleFunction opinion) {
    double[] shares = Arrays.stream(candidates).mapToDouble(opinion).toArray();
    double sum = Arrays.stream(shares).sum();
    for (int k = 0; sum > 0 && Double.isFinite(sum) && k < votes.length; k++) {
      votes[k] += weight * shares[k] / sum;
    }
  }

  /** Shares out a weight among some parameters, by their widths. */
  void cast(double weight, BitSet parameters) {
    if (!parameters.isEmpty()) {
      cast(weight, i -> parameters.get(i) ? width(i) : 0);
    }
  }

  /** The parameter, or -1 if none can be halved. */
  int winner() {
    int best = 0;
    for (int k = 1; k < votes.length; k++) {
      best = votes[k] > votes[best] ? k : best;
    }
    return votes.length == 0 ? -1 : candidates[best];
  }
}
