package dev.fragmc.internal.analysis.line;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.analysis.enclosure.Trace;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.numerics.linear.TaylorModel;
import dev.fragmc.internal.numerics.varying.VaryingChain;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Covers a line with Taylor models of a value that is solved at each point, by branch and bound.
 * Not thread-safe.
 */
final class PatchCover implements Covering {
  /** What a question may cost: about so many nanoseconds, and so many patches. */
  private static final double MAX_COST = 6e10;

  private static final int MAX_PATCHES = 4000;

  /** No polynomial fits between ends that differ by a larger factor. */
  private static final double WIDEST = 4;

  /** Halving stops at this relative width where enclosures fail, as at a jump or a pole. */
  private static final double POOR_RESOLUTION = 1e-9;

  /** The same beside 0, where rates of any size may matter. */
  private static final double LEAST_WIDTH = 1e-18;

  /** An error up to this share that halving does not lessen is put down to rounding. */
  private static final double NOISE = 1e-7;

  /** From so many transitions on, crude bounds come first, down to this relative width. */
  private static final int LARGE_CHAIN = 200;

  private static final double CRUDE_RESOLUTION = 4e-3;

  private static final TaylorModel NOTHING = TaylorModel.of(Double.NaN);

  /** A leaf to refine, with the error of the patch that it came from. */
  private record Task(Cover.Leaf leaf, double error) {}

  private record Key(Enclosure range, VaryingChain.Detail detail) {}

  /** A patch, and whether narrower ones might be better. */
  private record Attempt(Patch patch, boolean divisible) {}

  private final Course course;
  private final Outline outline;
  private final List<Cover.Stretch> stretches;
  private final Map<Key, Attempt> attempts = new HashMap<>();
  private final @Nullable Interpolation interpolation;
  private boolean traceable = true;
  private double cost;

  PatchCover(Course course, Outline outline, List<Cover.Stretch> stretches) {
    this.course = course;
    this.outline = outline;
    this.stretches = stretches;
    interpolation = Interpolation.of(course).orElse(null);
  }

  @Override
  public Optional<FragmcException> limit() {
    return course.limit();
  }

  @Override
  public boolean canEnclose() {
    return traceable || interpolation != null;
  }

  @Override
  public List<Cover.Leaf> leaves(Cover.Goal goal) {
    cost = 0;
    List<Cover.Leaf> leaves = new ArrayList<>();
    Deque<Task> pending = new ArrayDeque<>();
    outline.readEdges();
    for (Cover.Stretch stretch : stretches) {
      pending.add(
          new Task(
              new Cover.Leaf(stretch, stretch.range(), course.bounds()), Double.POSITIVE_INFINITY));
      for (int mark :
          goal.seeksExtreme() ? new int[] {stretch.index(), stretch.index() + 1} : new int[0]) {
        course.attempt(() -> course.showEnd(outline, mark, Summit.UNDERFLOW / 2, goal));
      }
    }
    while (!pending.isEmpty()) {
      Task task = pending.remove();
      if (cost > MAX_COST
          || !canEnclose()
          || goal.isSettledBy(task.leaf.values())
          || !course.attempt(() -> refine(task, goal, leaves, pending))) {
        leaves.add(task.leaf);
      }
    }
    leaves.sort(
        Comparator.<Cover.Leaf>comparingInt(leaf -> leaf.stretch().index())
            .thenComparingDouble(leaf -> leaf.range().low()));
    return leaves;
  }

  private void refine(Task task, Cover.Goal goal, List<Cover.Leaf> leaves, Deque<Task> pending) {
    Cover.Leaf leaf = task.leaf;
    Enclosure range = leaf.range();
    if (range.low() > Double.MIN_NORMAL && range.high() > WIDEST * range.low()) {
      halve(leaf, Double.POSITIVE_INFINITY, pending);
      return;
    }
    if (isWorthCrudeBounds(range) && narrowCrudely(leaf, goal, pending)) {
      return;
    }
    VaryingChain.Detail detail =
        goal.seeksExtreme() ? VaryingChain.Detail.FINE : VaryingChain.Detail.COARSE;
    Attempt attempt = attemptOnce(leaf, detail);
    cost += MAX_COST / MAX_PATCHES;
    Patch patch = attempt.patch;
    if (patch.model().isBounded()) {
      goal.learn(leaf.stretch(), range, patch);
    }
    boolean noisy =
        patch.error() > 0.7 * task.error
            && (patch.isWithin(NOISE) || patch.error() < Summit.UNDERFLOW);
    for (Cover.Leaf part : Cover.parts(leaf, patch, goal)) {
      double width = Cover.width(part.range());
      if (!attempt.divisible || !Cover.isOpen(part, goal) || Cover.isTiny(part.range())) {
        leaves.add(part);
      } else if (width <= Cover.width(range) / 2) {
        pending.add(new Task(part, patch.error()));
      } else if (noisy
          || (!patch.isWithin(NOISE) && width <= POOR_RESOLUTION * Cover.size(range))
          || isBesideZero(part)) {
        leaves.add(part);
      } else {
        halve(part, patch.error(), pending);
      }
    }
  }

  private boolean isWorthCrudeBounds(Enclosure range) {
    return traceable
        && course.model().chain().matrix().entries() >= LARGE_CHAIN
        && Cover.width(range) > CRUDE_RESOLUTION * Cover.size(range)
        && Cover.size(range) > LEAST_WIDTH;
  }

  /** Replaces a leaf by its halves, if crude bounds settle one of them. */
  private boolean narrowCrudely(Cover.Leaf leaf, Cover.Goal goal, Deque<Task> pending) {
    List<Cover.Leaf> halves = new ArrayList<>();
    for (Cover.Leaf half : halves(leaf)) {
      Enclosure values = attemptOnce(half, VaryingChain.Detail.CRUDE).patch.model().values();
      halves.add(new Cover.Leaf(half.stretch(), half.range(), values.intersect(half.values())));
    }
    if (halves.stream().noneMatch(half -> goal.isSettledBy(half.values()))) {
      return false;
    }
    halves.forEach(half -> pending.add(new Task(half, Double.POSITIVE_INFINITY)));
    return true;
  }

  private Attempt attemptOnce(Cover.Leaf leaf, VaryingChain.Detail detail) {
    return attempts.computeIfAbsent(new Key(leaf.range(), detail), unused -> attempt(leaf, detail));
  }

  private static boolean isBesideZero(Cover.Leaf leaf) {
    return Cover.size(leaf.range())
            <= LEAST_WIDTH * Math.min(1, Cover.width(leaf.stretch().range()))
        && leaf.range().containsZero();
  }

  private static void halve(Cover.Leaf leaf, double error, Deque<Task> pending) {
    halves(leaf).forEach(half -> pending.add(new Task(half, error)));
  }

  private static List<Cover.Leaf> halves(Cover.Leaf leaf) {
    double split = Course.split(leaf.range());
    return Stream.of(
            new Enclosure(leaf.range().low(), split), new Enclosure(split, leaf.range().high()))
        .map(half -> new Cover.Leaf(leaf.stretch(), half, leaf.values()))
        .toList();
  }

  private Attempt attempt(Cover.Leaf leaf, VaryingChain.Detail detail) {
    course.monitor().progress(attempts.size(), 0);
    TaylorModel span = TaylorModel.spanning(leaf.range());
    TaylorModel model = NOTHING;
    boolean divisible = true;
    if (traceable) {
      Trace trace = course.trace(leaf.stretch(), span, detail);
      try {
        model = trace.of(course.query(), course.numerics());
      } catch (Trace.Refused e) {
        divisible = !e.isCostly() || leaf.range().containsZero();
      } catch (PointNeeded | TooClose e) {
        traceable = false;
      } catch (FragmcException e) {
        if (e.kind() != FragmcException.Kind.UNDEFINED) {
          throw e;
        }
        divisible = false;
      }
      cost += trace.cost();
    }
    if (!traceable && interpolation != null && detail != VaryingChain.Detail.CRUDE) {
      model = interpolation.over(span).orElse(NOTHING);
      cost += model.isBounded() ? Interpolation.COST : 0;
    }
    return new Attempt(new Patch(span, model, course.bounds()), divisible);
  }
}
