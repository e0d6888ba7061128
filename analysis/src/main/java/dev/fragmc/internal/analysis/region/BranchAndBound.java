package dev.fragmc.internal.analysis.region;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.common.Monitor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Seeks the greatest value of an objective over a region and its faces. It always halves the box
 * with the greatest bound, and shares the work with local searches. Its state stays sound wherever
 * the monitor stops it.
 */
final class BranchAndBound {
  /** With more parameters, boxes seldom close the gap, and local search gets most of the work. */
  private static final int MANY = 40;

  private static final double CLIMBING_AMONG_FEW = 0.15;
  private static final double CLIMBING_AMONG_MANY = 5;

  /** The first climb gets so many evaluations ahead, as its value lets boxes be dropped. */
  private static final int HEAD_START = 300;

  /** It gives up after so many boxes that halving does not help, and so many climbs. */
  private static final int MAX_STUCK = 500;

  private static final int LAST_CLIMBS = 16;

  /** So many corners are tried for a number that has no formula. */
  private static final int CORNERS = 16;

  /** The nominal nanoseconds for a face, beside those for each transition. */
  private static final long FACE = 200_000;

  private record Node(Examiner examiner, Part part, Examiner.Examined found, long age) {}

  private final Function<Placement, Part> parts;
  private final Incumbent incumbent;
  private final Monitor monitor;
  private final Climbs climbs;
  private final Faces faces = new Faces();
  private final Pace offers = new Pace(0);

  /** Among equal bounds the youngest goes first, so that a pole is reached and not circled. */
  private final PriorityQueue<Node> queue =
      new PriorityQueue<>(
          Comparator.<Node>comparingDouble(node -> -node.found().bound())
              .thenComparingLong(node -> -node.age()));

  private final Set<String> remarks = new LinkedHashSet<>();
  private final List<String> undefined = new ArrayList<>();
  private final double natural;
  private final long capacity;

  /** The greatest bounds of the boxes that are done with, of those stuck, and of that in hand. */
  private double closed = Double.NEGATIVE_INFINITY;

  private double stuck = Double.NEGATIVE_INFINITY;
  private double inHand;
  private @Nullable Placement opening;
  private boolean mayHavePole;
  private int stuckBoxes;
  private long boxes;
  private long boxWork;
  private long faceWork;

  /** No value of the objective passes {@code natural}, by its kind. */
  BranchAndBound(
      Function<Placement, Part> parts,
      int parameters,
      double natural,
      Incumbent incumbent,
      Monitor monitor) {
    this.parts = parts;
    this.natural = natural;
    this.incumbent = incumbent;
    this.monitor = monitor;
    climbs = new Climbs(incumbent);
    inHand = natural;
    capacity = Runtime.getRuntime().maxMemory() / 4 / (200 + 24L * parameters);
  }

  /** Searches until nothing more can be done. Faces that cannot matter are passed over. */
  void run(Part whole, boolean withFaces, double @Nullable [] start) {
    for (Quantity quantity : whole.quantities().toList()) {
      quantity
          .forms()
          .whyUndefined()
          .ifPresent(
              failure -> {
                throw failure;
              });
      mayHavePole |= quantity.mayHavePole(whole.box());
    }
    if (withFaces) {
      faces.add(whole);
    }
    climbs.start(whole, start);
    while (climbs.isRunning() && climbs.work() < HEAD_START * whole.smooth().cost()) {
      climbs.advance();
    }
    climbs.offer();
    open(whole);
    double share =
        whole.used().stream().filter(whole.box()::canSplit).count() > MANY
            ? CLIMBING_AMONG_MANY
            : CLIMBING_AMONG_FEW;
    int lastClimbs = 0;
    while (!incumbent.isBroken() && !isSettled()) {
      monitor.check();
      boolean moreBoxes = hasOpenBox() && stuckBoxes < MAX_STUCK && queue.size() < capacity;
      if (faces.mayHaveMore()
          && !incumbent.isSettledBy(natural)
          && (!moreBoxes || faceWork < boxWork)) {
        openFace(whole);
      } else if (moreBoxes && climbs.work() >= share * boxWork) {
        halve(queue.remove());
      } else if (climbs.isRunning()) {
        climbs.advance();
      } else if (!moreBoxes && lastClimbs++ == LAST_CLIMBS) {
        break;
      } else if (moreBoxes && climbs.ended() % 2 == 1) {
        climbs.start(queue.element().part(), queue.element().found().candidate());
      } else {
        climbs.start(whole, null);
      }
    }
    if (queue.size() >= capacity) {
      remarks.add("the open boxes fill the memory; raise --memory, or narrow the region");
    }
  }

  private boolean hasOpenBox() {
    return !queue.isEmpty() && !incumbent.isSettledBy(queue.element().found().bound());
  }

  private void openFace(Part whole) {
    faceWork += FACE + 5_000L * whole.objective().forms().transitions();
    Placement face = faces.next().orElse(null);
    if (face == null) {
      return;
    }
    opening = face;
    try {
      Part part = parts.apply(face);
      faces.add(part);
      open(part);
    } catch (FragmcException e) {
      if (e.kind() == FragmcException.Kind.LIMIT) {
        throw e;
      }
      faces.leaveOut(face);
    }
    opening = null;
  }

  private void open(Part part) {
    part.quantities()
        .flatMap(quantity -> quantity.forms().whyPointwise().stream())
        .forEach(why -> remarks.add(noProof(why)));
    if (part.quantities().anyMatch(quantity -> quantity.forms().whyUndefined().isPresent())) {
      undefined.add(part.placement().describe());
      return;
    }
    double[] centre = part.box().centre();
    propose(part, centre, part.smooth().at(centre, null), true);
    if (part.objective().isPointwise()) {
      // No bound leads to them, and no slope does if the value jumps there.
      for (double[] corner : part.box().corners(CORNERS)) {
        monitor.check();
        propose(part, corner, part.smooth().at(corner, null), true);
      }
    }
    examine(new Examiner(part, incumbent, monitor), part, part.box(), natural);
    inHand = Double.NEGATIVE_INFINITY;
  }

  private void halve(Node node) {
    inHand = node.found().bound();
    for (Box half : node.found().box().split(node.found().split())) {
      examine(node.examiner(), node.part(), half, node.found().bound());
    }
    inHand = Double.NEGATIVE_INFINITY;
  }

  private void examine(Examiner examiner, Part part, Box box, double inherited) {
    long before = examiner.work();
    Examiner.Examined found = examiner.examine(box, inherited).orElse(null);
    boxWork += examiner.work() - before;
    boxes++;
    if (found == null) {
      return;
    }
    if (incumbent.isSettledBy(found.bound())) {
      closed = Math.max(closed, found.bound());
      return;
    }
    double estimate = part.smooth().at(found.candidate(), null);
    boxWork += part.smooth().cost();
    boolean atTheEnd =
        found.split() < 0
            || part.objective().isPointwise()
            || (found.clear()
                && found.bound() - estimate <= part.objective().resolution() * Math.abs(estimate));
    propose(part, found.candidate(), estimate, found.split() < 0 && stuckBoxes < LAST_CLIMBS);
    if (!atTheEnd || incumbent.isSettledBy(found.bound())) {
      queue.add(new Node(examiner, part, found, boxes));
    } else if (!Ties.isMet(part, found.box(), incumbent, monitor)) {
      stuck = Math.max(stuck, found.bound());
      stuckBoxes++;
    } else {
      closed = Math.max(closed, found.bound());
    }
  }

  private void propose(Part part, double[] point, double estimate, boolean insist) {
    if ((incumbent.wants(estimate) || (insist && Double.isNaN(estimate)))
        && part.walls().mayAdmit(point)
        && part.mayMeetLimits(point)
        && (insist || offers.isDue())) {
      boolean better = incumbent.offer(part, point, estimate);
      offers.paid(better);
      if (better && !climbs.isRunning()) {
        climbs.start(part, point);
      }
    }
  }

  /** Reads what the search had found when it was stopped. */
  void finish() {
    climbs.offer();
  }

  /** Whether the bound does what the incumbent asks, or no point counts at all. */
  boolean isSettled() {
    double open = Math.max(Math.max(stuck, inHand), top());
    return incumbent.best() == null
        ? queue.isEmpty() && stuckBoxes == 0 && open == Double.NEGATIVE_INFINITY && hasAllFaces()
        : (open == Double.NEGATIVE_INFINITY || incumbent.isSettledBy(open))
            && (hasAllFaces() || incumbent.isSettledBy(natural));
  }

  private double top() {
    return queue.isEmpty() ? Double.NEGATIVE_INFINITY : queue.element().found().bound();
  }

  private boolean hasAllFaces() {
    return faces.isComplete() && opening == null;
  }

  /** No valid point that meets the limits has a greater objective. */
  double bound() {
    return hasAllFaces() ? boundApartFromFaces() : natural;
  }

  private double boundApartFromFaces() {
    double boxed = Math.max(Math.max(closed, top()), Math.max(stuck, inHand));
    return Math.min(natural, Math.max(boxed, incumbent.cutBelow()));
  }

  long boxes() {
    return boxes;
  }

  /**
   * What was left out, and why the search is not settled where that is more than a want of time.
   */
  List<String> remarks(DoubleFunction<String> passes) {
    List<String> all = new ArrayList<>();
    if (!undefined.isEmpty()) {
      all.add(
          "the property has no value where " + undefined.get(0) + ", so those points are left out");
    } else if (mayHavePole) {
      all.add("the property may divide by zero in the region; any such point is left out");
    }
    if (incumbent.isBroken() || isSettled()) {
      return all;
    }
    all.addAll(remarks);
    if (!hasAllFaces() && !incumbent.isSettledBy(natural) && boundApartFromFaces() < natural) {
      all.add(
          "the value may jump where "
              + (faces.isComplete() ? "a transition vanishes" : faces.missing())
              + ", and those points are left out of this: "
              + passes.apply(boundApartFromFaces()));
    }
    if (remarks.isEmpty() && stuckBoxes > 0 && !incumbent.isSettledBy(stuck)) {
      all.add(
          incumbent.best() == null
              ? "some boxes can be neither ruled out nor shown to hold a point that counts"
              : stuck >= natural
                  ? "beside a pole, or a point where several transitions vanish, no box has a bound"
                  : "the bound is as tight as rounding allows");
    }
    return all;
  }

  static String noProof(String whyPointwise) {
    return "a proof needs a closed form or a numeric core, and there is none because "
        + whyPointwise;
  }
}
