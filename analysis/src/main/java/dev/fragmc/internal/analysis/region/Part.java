package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.box.Frame;
import dev.fragmc.internal.analysis.climb.Climber;
import dev.fragmc.internal.analysis.climb.Smooth;
import dev.fragmc.internal.analysis.climb.Smooths;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A search's objective and limits on one placement. Not thread-safe. */
final class Part {
  /** A limit as a function that must reach a level. */
  record Floor(Quantity quantity, Enclosure level, Smooth smooth, Subject.Limit opposite) {}

  private final Placement placement;
  private final Box box;
  private final Walls walls;
  private final Quantity objective;
  private final Smooth smooth;
  private final List<Floor> floors = new ArrayList<>();
  private final BitSet used;
  private final Frames frames;
  private final Numerics numerics;
  private final Monitor monitor;

  /** The objective is the subject, or its negative; the search is for its greatest value. */
  Part(
      Placement placement,
      Subject subject,
      boolean negated,
      List<Subject.Limit> limits,
      Numerics numerics,
      Monitor monitor) {
    this.placement = placement;
    this.numerics = numerics;
    this.monitor = monitor;
    box = placement.box();
    walls = new Walls(placement.walls(), monitor);
    objective = quantity(subject, negated);
    smooth = smooth(objective, negated, 0);
    for (Subject.Limit limit : limits) {
      Quantity quantity = quantity(limit.subject(), !limit.isFloor());
      Enclosure level = limit.level(!limit.isFloor());
      // A climb must clear the threshold by more than its own rounding.
      double margin =
          (quantity.hasCore() ? numerics.tolerance() : 0x1p-48) * Math.abs(level.high());
      floors.add(
          new Floor(
              quantity,
              level,
              smooth(quantity, !limit.isFloor(), level.high() + margin),
              limit.opposite()));
    }
    used = walls.program().usedParameters();
    quantities().forEach(quantity -> used.or(quantity.used()));
    frames = new Frames(used, quantities().anyMatch(Quantity::hasCore));
  }

  private Quantity quantity(Subject subject, boolean negated) {
    return new Quantity(
        new Forms(subject, placement, numerics, monitor), negated, numerics, monitor);
  }

  /** By how much a quantity passes a level, in doubles. */
  private Smooth smooth(Quantity quantity, boolean negated, double level) {
    Smooth own =
        quantity.isPointwise()
            ? new Pointwise(quantity.forms().subject(), negated, placement, numerics, monitor)
            : Smooths.of(quantity.form(), numerics, monitor);
    // An infinity has the formula 0.
    double offset =
        quantity.forms().infinity() == 0
            ? -level
            : Math.copySign(Double.MAX_VALUE, quantity.range().high());
    return new Smooth() {
      @Override
      public double at(double[] point, double @Nullable [] gradient) {
        return own.at(point, gradient) + offset;
      }

      @Override
      public long cost() {
        return own.cost();
      }
    };
  }

  Placement placement() {
    return placement;
  }

  Box box() {
    return box;
  }

  Walls walls() {
    return walls;
  }

  Quantity objective() {
    return objective;
  }

  /** The objective in doubles. */
  Smooth smooth() {
    return smooth;
  }

  List<Floor> floors() {
    return floors;
  }

  Stream<Quantity> quantities() {
    return Stream.concat(Stream.of(objective), floors.stream().map(Floor::quantity));
  }

  /** The parameters that anything here depends on. */
  BitSet used() {
    return used;
  }

  @Nullable Frame frame(Box part) {
    return frames.of(part);
  }

  Climber climber() {
    return new Climber(
        box, smooth, walls.program(), floors.stream().map(Floor::smooth).toList(), monitor);
  }

  /** Whether, in doubles, a point looks as if it met the limits. */
  boolean mayMeetLimits(double[] point) {
    return floors.stream()
        .noneMatch(
            floor ->
                floor.smooth().at(point, null)
                    < -floor.quantity().resolution() * Math.abs(floor.level().high()));
  }
}
