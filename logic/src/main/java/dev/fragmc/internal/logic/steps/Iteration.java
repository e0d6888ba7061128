package dev.fragmc.internal.logic.steps;

import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.InputErrors;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.numerics.Recurrence;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Takes a walk step by step in doubles, and bounds the rounding. */
final class Iteration {
  /** Up to this many steps, doubles keep about twelve digits. */
  static final int SAFE_STEPS = 20_000;

  private final Walk walk;
  private final Context context;
  private final double[] weights;
  private final Recurrence recurrence;
  private final InputErrors given;
  private final double perStep;
  private final double payoffShare;

  Iteration(Walk walk) {
    this.walk = walk;
    context = walk.context();
    int[] weightNodes = walk.matrix().weightsOf(walk.moving());
    int[] rewards = walk.rewards();
    int[] rewardNodes = rewards == null ? new int[0] : States.within(rewards, walk.moving());
    int[] start = walk.startsRead();
    double[][] weightLanes = context.lanes(weightNodes, Walk.TOO_LONG);
    weights = weightLanes[0];
    recurrence =
        new Recurrence(
            walk.matrix().pattern(),
            walk.moving(),
            weightLanes,
            null,
            context.lanes(start, Walk.TOO_LONG),
            rewards == null ? null : context.lanes(rewardNodes, Walk.TOO_LONG));
    given = InputErrors.of(context.circuit(), start);
    perStep = recurrence.roundingPerStep() + InputErrors.worstShare(context.circuit(), weightNodes);
    payoffShare = given.relative() + InputErrors.worstShare(context.circuit(), rewardNodes);
  }

  /** How many steps keep the relative error below a share. */
  double stepsWithin(double share) {
    return share / perStep;
  }

  /** The result, from visiting in each step only the states that can matter then. */
  int[] along(Layers layers) {
    for (int depth = layers.depth() - 1; depth >= 0; depth--) {
      recurrence.advanceOnly(layers.at(depth));
      context.monitor().progress(layers.depth() - depth, layers.depth());
    }
    return nodes(Certainties.of(walk), layers.depth(), false);
  }

  /**
   * The result, or null if the walk is longer than {@code most} steps and does not settle in them.
   */
  int @Nullable [] within(long most) {
    long count = walk.count();
    long step = 0;
    for (; step < Math.min(count, most) && !recurrence.isFixed(); step++) {
      recurrence.advance(null, 1);
      if (step % recurrence.stepsPerReport() == 0) {
        context.monitor().progress(step, count);
      }
    }
    if (count > most && !recurrence.isFixed()) {
      return null;
    }
    int[] classes = Certainties.of(walk);
    // Where the values stand still and paths drain away, old errors drain away with them.
    if (count > SAFE_STEPS && step < count && drains(classes, step)) {
      return nodes(classes, Math.min(count, 2 * step), true);
    }
    return count > most ? null : nodes(classes, count, false);
  }

  private int[] nodes(int[] classes, long erring, boolean settled) {
    double share = Math.expm1((erring + 1) * perStep + payoffShare);
    double[] results = recurrence.lanes()[0];
    double largest = Arrays.stream(results).map(Math::abs).max().orElse(0);
    context.addError(erring > SAFE_STEPS ? share * largest : 0);
    BitSet open = Certainties.open(walk, classes);
    for (int s = open.nextSetBit(0); s >= 0; s = open.nextSetBit(s + 1)) {
      int index = recurrence.indexOf(s);
      double size = Math.abs(results[index]);
      double rounding =
          settled
              ? Math.min(share * largest, size * Math.expm1(share + walk.count() * perStep))
              : share * size;
      classes[s] =
          context.node(
              recurrence.lanes(),
              index,
              rounding + given.absolute() + erring * Recurrence.LEAST_VALUE);
    }
    return classes;
  }

  /**
   * Whether half of all paths leave the undecided states within so many steps. If not, values that
   * stand still may only be moving by less than a double can show.
   */
  private boolean drains(int[] classes, long steps) {
    double[] undecided = new double[classes.length];
    walk.moving().stream().forEach(s -> undecided[s] = Certainties.isDecided(classes[s]) ? 0 : 1);
    Recurrence staying =
        new Recurrence(
            walk.matrix().pattern(),
            walk.moving(),
            new double[][] {weights},
            null,
            new double[][] {undecided},
            null);
    for (long step = 0; step < steps && !staying.isFixed(); step++) {
      staying.advance(null, 1);
      context.monitor().check();
    }
    return Arrays.stream(staying.lanes()[0]).allMatch(share -> share <= 0.5);
  }
}
