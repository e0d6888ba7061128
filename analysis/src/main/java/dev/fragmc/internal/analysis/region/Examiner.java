package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.box.BoxPolynomial;
import dev.fragmc.internal.analysis.box.Frame;
import dev.fragmc.internal.analysis.box.Lagrangian;
import dev.fragmc.internal.analysis.box.Squares;
import dev.fragmc.internal.analysis.lifting.Lifted;
import dev.fragmc.internal.common.Monitor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Bounds the objective over boxes of one part, and shrinks them where it can. Not thread-safe. */
final class Examiner {
  private static final int MAX_ROUNDS = 8;

  /** A box is looked at again, before it is halved, once this share of it is left. */
  private static final double SHRUNK = 0.4;

  /**
   * A box that is worth keeping.
   *
   * @param bound holds for the box that was examined, or else the incumbent's level does
   * @param split the parameter to halve, or -1 if that would not help
   * @param candidate where its greatest value may be
   * @param clear whether all its points are valid and meet the limits
   */
  record Examined(Box box, double bound, int split, double[] candidate, boolean clear) {}

  /** The walls and limits that may cut a box. */
  private static final class Cuts {
    final BitSet parameters = new BitSet();
    final BitSet forbidRising = new BitSet();
    final BitSet forbidFalling = new BitSet();
    final List<BoxPolynomial> models = new ArrayList<>();

    /** Notes the moves that may make a function smaller. */
    void guard(BitSet used, Enclosure @Nullable [] slopes) {
      for (int i = used.nextSetBit(0); i >= 0; i = used.nextSetBit(i + 1)) {
        if (slopes == null || !(slopes[i].low() >= 0)) {
          forbidRising.set(i);
        }
        if (slopes == null || !(slopes[i].high() <= 0)) {
          forbidFalling.set(i);
        }
      }
    }
  }

  private final Part part;
  private final Incumbent incumbent;
  private final Monitor monitor;
  private long work;

  Examiner(Part part, Incumbent incumbent, Monitor monitor) {
    this.part = part;
    this.incumbent = incumbent;
    this.monitor = monitor;
  }

  /** The nominal nanoseconds spent so far. */
  long work() {
    return work + part.quantities().mapToLong(Quantity::work).sum();
  }

  /** Empty if no point of the box counts. */
  Optional<Examined> examine(Box given, double inherited) {
    Box box = given;
    double bound = inherited;
    for (int round = 1; ; round++) {
      monitor.check();
      work += 2_000 + 50L * box.size() + part.walls().cost();
      Frame frame = part.frame(box);
      Cuts cuts = cuts(box, frame);
      if (cuts == null) {
        return Optional.empty();
      }
      Look look = part.objective().look(box, frame, incumbent::isSettledBy);
      BoxPolynomial model = look.model() == null ? null : Lagrangian.of(look.model(), cuts.models);
      double own =
          Math.min(look.upper(), model == null ? look.upper() : Squares.completed(model).upper());
      bound = Math.min(bound, own);
      if (incumbent.isSettledBy(bound)) {
        return Optional.of(new Examined(box, bound, -1, box.lows(), false));
      }
      Box smaller = narrowed(frame, fixed(box, look, cuts), model, cuts);
      if (round == MAX_ROUNDS || share(smaller, box) > SHRUNK) {
        Lifted lifted = own < look.upper() ? null : look.lifted();
        return Optional.of(
            new Examined(
                smaller,
                bound,
                split(smaller, frame, look, model, lifted, cuts),
                candidate(smaller, frame, model, lifted),
                cuts.parameters.isEmpty()));
      }
      box = smaller;
    }
  }

  private @Nullable Cuts cuts(Box box, @Nullable Frame frame) {
    Walls.Cutting walls = part.walls().of(box, frame).orElse(null);
    if (walls == null) {
      return null;
    }
    Cuts cuts = new Cuts();
    cuts.parameters.or(walls.parameters());
    cuts.guard(walls.parameters(), null);
    cuts.models.addAll(walls.models());
    for (Part.Floor floor : part.floors()) {
      double level = floor.level().low();
      Look look = floor.quantity().look(box, frame, floor.opposite()::isProvedBy);
      if (floor.opposite().isProvedBy(look.upper())) {
        return null;
      }
      if (!(look.values().low() > floor.level().high())) {
        cuts.parameters.or(floor.quantity().used());
        cuts.guard(floor.quantity().used(), look.slopes());
        BoxPolynomial model = look.model();
        if (model != null) {
          cuts.models.add(model.plus(-1, BoxPolynomial.of(model.basis(), Enclosure.of(level))));
        }
      }
    }
    return cuts;
  }

  /** Moves each parameter to an end towards which neither the objective nor a limit falls. */
  private Box fixed(Box box, Look look, Cuts cuts) {
    cuts.guard(part.objective().used(), look.slopes());
    Box fixed = new Box(box.lows().clone(), box.highs().clone());
    for (int i : box.varying()) {
      boolean rises = !cuts.forbidRising.get(i);
      boolean falls = !cuts.forbidFalling.get(i);
      if (rises || falls) {
        fixed.lows()[i] = rises && falls ? box.middle(i) : rises ? box.highs()[i] : box.lows()[i];
        fixed.highs()[i] = fixed.lows()[i];
      }
    }
    return fixed;
  }

  private Box narrowed(@Nullable Frame frame, Box box, @Nullable BoxPolynomial model, Cuts cuts) {
    if (frame == null) {
      return box;
    }
    Box narrowed = model == null ? box : frame.narrowed(box, model, incumbent.level());
    if (share(narrowed, box) < 1) {
      incumbent.noteCut();
    } else {
      narrowed = box;
    }
    for (BoxPolynomial wall : cuts.models) {
      narrowed = frame.narrowed(narrowed, wall, 0);
    }
    return narrowed;
  }

  private double share(Box smaller, Box box) {
    return part.used().stream()
        .filter(i -> box.width(i) > 0)
        .mapToDouble(i -> smaller.width(i) / box.width(i))
        .reduce(1, (a, b) -> a * b);
  }

  private int split(
      Box box,
      @Nullable Frame frame,
      Look look,
      @Nullable BoxPolynomial model,
      @Nullable Lifted lifted,
      Cuts cuts) {
    Votes votes = new Votes(box, part.box(), part.used());
    votes.cast(0.5, cuts.parameters);
    Enclosure[] slopes = look.slopes();
    if (lifted != null) {
      votes.cast(1, i -> lifted.disagreement()[i]);
    } else if (frame != null && model != null && model.basis().order() > 1) {
      double[] bends = frame.byParameter(model.bends());
      double sum = Arrays.stream(bends).sum();
      votes.cast(sum / (sum + model.remainder() + Double.MIN_NORMAL), i -> bends[i]);
    } else if (slopes != null) {
      votes.cast(1, i -> box.width(i) * (slopes[i].high() - slopes[i].low()));
    }
    return votes.winner();
  }

  private static double[] candidate(
      Box box, @Nullable Frame frame, @Nullable BoxPolynomial model, @Nullable Lifted lifted) {
    double[] point =
        lifted != null
            ? lifted.corner().clone()
            : frame != null && model != null ? frame.summit(model) : box.centre();
    Arrays.setAll(point, i -> Math.max(box.lows()[i], Math.min(box.highs()[i], point[i])));
    return point;
  }
}
