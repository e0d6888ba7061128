package dev.fragmc.internal.analysis.line;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.analysis.enclosure.CoreEnclosures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.linear.NoBound;
import dev.fragmc.internal.numerics.linear.TaylorModel;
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
 * Covers stretches of a line with enclosures of a core's result, as narrow as a question needs and
 * no more. It raises the degree while that converges, moves in on what stays open, and halves what
 * does not shrink. Not thread-safe.
 */
final class Cover implements Covering {
  /** The accuracy of solves until the question has been narrowed down. */
  private static final double CRUDE = 1e-5;

  private static final double FINEST = 1e-16;

  /** What a question may cost, in entries gone through, and in degrees raised. */
  private static final double MAX_WORK = 2e8;

  private static final int MIN_STEPS = 400;
  private static final int MAX_STEPS = 10_000;

  /** Halving stops at these relative widths: the first where enclosures fail, as near a pole. */
  private static final double POOR_RESOLUTION = 1e-9;

  private static final double RESOLUTION = 0x1p-44;
  private static final double SMALLEST = 1e-100;

  /** A larger relative error is not put down to rounding. */
  private static final double POOR = 1e-3;

  /** An error within this factor of that at a single point is put down to rounding. */
  private static final double NOISE = 30;

  /** Once no more than this share is open, a new centre converges much faster. */
  private static final double SMALL_SHARE = 1.0 / 32;

  private static final int MAX_PARTS = 4096;

  /** What is to be found out. */
  interface Goal {
    /** Whether it is enough to know that the values of some points lie in an enclosure. */
    boolean isSettledBy(Enclosure values);

    /** Whether an interval may stay open. */
    default boolean isNegligible(Enclosure range) {
      return false;
    }

    /** Hears of a bounded patch over a part of a stretch, before it is asked about that. */
    default void learn(Stretch stretch, Enclosure range, Patch patch) {}

    /** Whether it needs the values at the ends, and many digits wherever the line is flat. */
    default boolean seeksExtreme() {
      return false;
    }

    /** Hears of the value at a mark that is inside the region. */
    default void learnEnd(int mark, Enclosure value) {}
  }

  /**
   * The points between marks {@code index} and {@code index + 1}, within an interval of doubles.
   */
  record Stretch(int index, Enclosure range) {}

  /** A part of a stretch, and an enclosure of the values in it. */
  record Leaf(Stretch stretch, Enclosure range, Enclosure values) {}

  /** A leaf to refine, with the error of the patch that it came from. */
  private record Task(Leaf leaf, double accuracy, double error) {}

  /** A patch, and whether a higher degree is known to be of no use. */
  private record Attempt(Patch patch, boolean exhausted) {}

  private record Key(Enclosure range, double accuracy) {}

  private final CoreEnclosures enclosures;
  private final List<Stretch> stretches;
  private final double fine;
  private final Monitor monitor;
  private final Map<Key, Attempt> attempts = new HashMap<>();
  private @Nullable FragmcException limit;
  private int steps;

  Cover(CoreEnclosures enclosures, List<Stretch> stretches, double epsilon, Monitor monitor) {
    this.enclosures = enclosures;
    this.stretches = stretches;
    fine = Math.max(FINEST, Math.min(CRUDE, epsilon / 50));
    this.monitor = monitor;
  }

  @Override
  public Optional<FragmcException> limit() {
    return Optional.ofNullable(limit);
  }

  @Override
  public List<Leaf> leaves(Goal goal) {
    double budget = Math.max(MIN_STEPS, Math.min(MAX_STEPS, MAX_WORK / enclosures.size()));
    steps = 0;
    List<Leaf> leaves = new ArrayList<>();
    Deque<Task> pending = new ArrayDeque<>();
    for (Stretch stretch : stretches) {
      Leaf whole = new Leaf(stretch, stretch.range(), Enclosure.ALL);
      pending.add(new Task(whole, CRUDE, Double.POSITIVE_INFINITY));
    }
    while (!pending.isEmpty()) {
      Task task = pending.remove();
      boolean left = limit != null || steps >= budget || goal.isSettledBy(task.leaf.values);
      if (left || !refine(task, goal, leaves, pending)) {
        leaves.add(task.leaf);
      }
    }
    leaves.sort(
        Comparator.<Leaf>comparingInt(leaf -> leaf.stretch.index)
            .thenComparingDouble(leaf -> leaf.range.low()));
    return leaves;
  }

  static boolean isOpen(Leaf leaf, Goal goal) {
    return !goal.isSettledBy(leaf.values) && !goal.isNegligible(leaf.range);
  }

  /** Adds the leaves and tasks that replace a task, unless a limit of the run is reached. */
  private boolean refine(Task task, Goal goal, List<Leaf> leaves, Deque<Task> pending) {
    List<Leaf> finished = new ArrayList<>();
    List<Task> tasks = new ArrayList<>();
    try {
      Patch patch = patch(task, goal);
      for (Leaf part : parts(task.leaf, patch, goal)) {
        if (!(isOpen(part, goal) && tasks.addAll(next(task, patch, part)))) {
          finished.add(part);
        }
      }
    } catch (FragmcException e) {
      if (e.kind() != FragmcException.Kind.LIMIT) {
        throw e;
      }
      limit = e;
      return false;
    }
    leaves.addAll(finished);
    pending.addAll(tasks);
    return true;
  }

  /** An earlier question's patch is often all that a later one needs. */
  private Patch patch(Task task, Goal goal) {
    Key key = new Key(task.leaf.range, task.accuracy);
    Attempt attempt = attempts.get(key);
    if (attempt == null
        || (openShare(task.leaf, attempt.patch, goal) > 0.25 && !attempt.exhausted)) {
      attempt = expand(task, goal);
      attempts.put(key, attempt);
    }
    return attempt.patch;
  }

  private Attempt expand(Task task, Goal goal) {
    TaylorModel variable = TaylorModel.spanning(task.leaf.range);
    CoreEnclosures.Expansion expansion = enclosures.over(unused -> variable, task.accuracy);
    Patch best = new Patch(variable, TaylorModel.of(Double.NaN), Enclosure.ALL);
    double[] residuals = new double[TaylorModel.MAX_DEGREE + 1];
    double[] errors = new double[residuals.length];
    for (int degree = 0; degree < residuals.length; degree++) {
      monitor.progress(++steps, 0);
      Patch patch;
      try {
        patch = new Patch(variable, expansion.raise(), expansion.bounds());
      } catch (NoBound e) {
        break;
      }
      boolean fast = patch.error() < SMALL_SHARE * best.error();
      best = best.or(patch);
      double share = openShare(task.leaf, best, goal);
      if (share == 0 || (share <= SMALL_SHARE && (!fast || task.accuracy > fine))) {
        return new Attempt(best, false);
      }
      residuals[degree] = expansion.residual();
      errors[degree] = best.error();
      if (Double.isInfinite(residuals[degree])
          || (!fast && best.isWithin(4 * task.accuracy))
          || !(mayConverge(residuals, degree)
              || (best.model().isBounded() && converges(errors, degree)))) {
        break;
      }
    }
    return new Attempt(best, true);
  }

  /** Whether the last degrees gained more than halving the interval would for as many solves. */
  private static boolean converges(double[] errors, int degree) {
    return degree > 0 && errors[degree] < 0.3 * errors[Math.max(0, degree - 2)];
  }

  /** The first degrees get the benefit of the doubt, unless they clearly diverge. */
  private static boolean mayConverge(double[] errors, int degree) {
    return degree == 0
        || (degree < 3 ? errors[degree] < 3 * errors[degree - 1] : converges(errors, degree));
  }

  /** Shows a patch to the goal, and gives the share of the leaf that stays open. */
  private static double openShare(Leaf leaf, Patch patch, Goal goal) {
    if (patch.model().isBounded()) {
      goal.learn(leaf.stretch, leaf.range, patch);
    }
    return parts(leaf, patch, goal).stream()
            .filter(part -> isOpen(part, goal))
            .mapToDouble(part -> width(part.range))
            .sum()
        / width(leaf.range);
  }

  /** A leaf cut into what a patch settles, and the runs that it does not. It takes no solve. */
  static List<Leaf> parts(Leaf leaf, Patch patch, Goal goal) {
    Enclosure known = leaf.values.intersect(patch.bounds());
    if (!patch.model().isBounded() || goal.isSettledBy(known)) {
      return List.of(new Leaf(leaf.stretch, leaf.range, known));
    }
    List<Leaf> parts = new ArrayList<>();
    Deque<Enclosure> pending = new ArrayDeque<>(List.of(leaf.range));
    boolean lastOpen = false;
    for (int count = 0; !pending.isEmpty(); count++) {
      Enclosure range = pending.pop();
      TaylorModel there = patch.within(range);
      Enclosure values = there.values().intersect(known);
      boolean open = !goal.isSettledBy(values);
      if (open
          && there.variation() > there.remainder() / 8
          && count < MAX_PARTS
          && !isTiny(range)) {
        double middle = range.low() / 2 + range.high() / 2;
        pending.push(new Enclosure(middle, range.high()));
        pending.push(new Enclosure(range.low(), middle));
        continue;
      }
      if (open && lastOpen) {
        Leaf last = parts.remove(parts.size() - 1);
        range = Bisection.hull(last.range, range);
        values = Bisection.hull(last.values, values);
      }
      parts.add(new Leaf(leaf.stretch, range, values));
      lastOpen = open;
    }
    return parts;
  }

  /** How to go on with a part that a task left open, if there is any use in that. */
  private List<Task> next(Task task, Patch patch, Leaf part) {
    Enclosure range = part.range;
    boolean poor = !patch.isWithin(POOR);
    double scale = Math.max(size(range), Math.min(1, width(part.stretch.range)));
    boolean shrunk = width(range) <= width(task.leaf.range) / 2;
    if (isTiny(range) || (poor && !shrunk && width(range) <= POOR_RESOLUTION * scale)) {
      return List.of();
    }
    boolean noisy = !poor && !shrunk && patch.error() > task.error / 2 && isNoise(patch, task);
    if (noisy && task.accuracy <= FINEST) {
      return List.of();
    }
    boolean close =
        task.accuracy > fine && width(range) <= 2 * SMALL_SHARE * width(task.leaf.range);
    double accuracy =
        !(noisy || close || patch.isWithin(20 * task.accuracy))
            ? task.accuracy
            : task.accuracy > fine ? fine : FINEST;
    if (shrunk || noisy) {
      return List.of(new Task(part, accuracy, patch.error()));
    }
    double split =
        range.low() > 0 && range.high() > 16 * range.low()
            ? Math.sqrt(range.low()) * Math.sqrt(range.high())
            : range.low() / 2 + range.high() / 2;
    return Stream.of(new Enclosure(range.low(), split), new Enclosure(split, range.high()))
        .map(
            half ->
                new Leaf(part.stretch, half, patch.within(half).values().intersect(part.values)))
        .map(half -> new Task(half, accuracy, patch.error()))
        .toList();
  }

  /** Whether even the centre alone has about the error of a patch, so that halving cannot help. */
  private boolean isNoise(Patch patch, Task task) {
    steps++;
    TaylorModel centre = TaylorModel.of(patch.variable().coefficient(0));
    try {
      return patch.error()
          <= NOISE * enclosures.over(unused -> centre, task.accuracy).raise().remainder();
    } catch (NoBound e) {
      return false;
    }
  }

  static boolean isTiny(Enclosure range) {
    return width(range) <= RESOLUTION * size(range) || size(range) < SMALLEST;
  }

  static double width(Enclosure range) {
    return range.high() - range.low();
  }

  /** The largest size of a number in it. */
  static double size(Enclosure range) {
    return Math.max(-range.low(), range.high());
  }
}
