package dev.fragmc.internal.analysis.monotone;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.enclosure.Trend;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.numerics.linear.NoBound;
import dev.fragmc.internal.runtime.CoredForm;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Proves in which parameters a property only rises, or only falls, over a box. Not thread-safe. */
public final class Monotonicity {
  /** With so few parameters, subdivision is likely to end before the chain is even built. */
  private static final int FEW = 4;

  /** What it costs to differentiate one step of a formula, and to copy one of a derivative. */
  private static final long NANOS_TO_DIFFERENTIATE = 1_000;

  private static final long NANOS_TO_COPY = 200;

  /** The least that it costs to build the chain, whose size is not known beforehand. */
  private static final long NANOS_FOR_CHAIN = 1_000_000;

  private final CoredForm form;
  private final Supplier<Optional<CoredForm>> onChain;
  private final Program walls;
  private final Numerics numerics;
  private final Monitor monitor;

  /**
   * Prepares nothing yet.
   *
   * @param form the property's closed form, with no stages, or its saved core
   * @param onChain the same function with each problem of the chain as a core, if there is a chain
   * @param walls its outputs are at least 0 at valid points
   */
  public Monotonicity(
      CoredForm form,
      Supplier<Optional<CoredForm>> onChain,
      Program walls,
      Numerics numerics,
      Monitor monitor) {
    this.form = form;
    this.onChain = onChain;
    this.walls = walls;
    this.numerics = numerics;
    this.monitor = monitor;
  }

  /**
   * For each parameter, the sign that the partial derivative has, or is 0, at all graph-preserving
   * points of a box. It is unknown unless proved within {@code work} nominal nanoseconds, and
   * before the monitor ends the run.
   */
  public Trend[] over(Box box, long work) {
    Attempt attempt = new Attempt(box, new Meter(work, monitor));
    try {
      attempt.run();
    } catch (FragmcException limit) {
      // Each trend so far is proved by itself.
    }
    return attempt.trends;
  }

  /** The proofs for one box, from the cheapest on. */
  private final class Attempt {
    private final Box box;
    private final Meter meter;
    private final Samples samples;
    private final Trend[] trends = new Trend[form.parameters()];
    private final BitSet open = form.usedParameters();
    private final Deque<SlopeProof> proofs = new ArrayDeque<>();
    private final BitSet unbegun = new BitSet();
    private SlopeProof.@Nullable Gradient gradient;

    Attempt(Box box, Meter meter) {
      this.box = box;
      this.meter = meter;
      samples = new Samples(box, walls);
      Arrays.setAll(trends, i -> open.get(i) ? Trend.UNKNOWN : Trend.LEVEL);
    }

    void run() {
      boolean closed = form.stages().isEmpty();
      samples.take(form, open, numerics, meter);
      form.usedParameters().stream().filter(samples::isMixed).forEach(open::clear);
      if (closed) {
        byGraphs(form);
        unbegun.or(open);
        byExpansion(meter.part(3));
        if (form.usedParameters().cardinality() <= FEW) {
          subdivide(meter.left() / 4 * 3);
        }
      }
      if (!open.isEmpty() && meter.affords(NANOS_FOR_CHAIN)) {
        chain().ifPresent(this::byGraphs);
      }
      if (closed) {
        subdivide(0);
      } else {
        byGraphs(form);
      }
    }

    /** A denominator that changes its sign would make a pole, across which the value jumps back. */
    private void byExpansion(Meter share) {
      int[] used = form.usedParameters().stream().toArray();
      List<Enclosure> ranges = Arrays.stream(used).mapToObj(box::enclosure).toList();
      if (open.isEmpty()
          || used.length > PolynomialRing.MAX_VARIABLES
          || !form.formula().isExact()
          || !ranges.stream().allMatch(Enclosure::isBounded)) {
        return;
      }
      try {
        PolynomialRing ring = new PolynomialRing(used.length, share);
        Expanded fraction = new Expanded(form.formula(), used, ring);
        if (Bernstein.sign(ring, fraction.denominator(), ranges, share.part(2)) != Trend.UNKNOWN) {
          for (int i : open.stream().toArray()) {
            Map<Long, Rational> slope = fraction.slope(Arrays.binarySearch(used, i));
            accept(i, Bernstein.sign(ring, slope, ranges, share.part(2)));
          }
        }
      } catch (Meter.Exhausted | ArithmeticException tooLarge) {
        // The other methods go on.
      }
    }

    private Optional<CoredForm> chain() {
      try {
        return onChain.get();
      } catch (NoBound | TooClose rounded) {
        return Optional.empty();
      }
    }

    private void byGraphs(CoredForm cored) {
      if (!open.isEmpty()
          && meter.affords(NANOS_TO_COPY * (cored.formula().size() + walls.size()))) {
        Trend[] found = new ChainTrends(cored, walls, box, open, meter).find();
        Arrays.stream(open.stream().toArray()).forEach(i -> accept(i, found[i]));
      }
    }

    private void accept(int parameter, Trend trend) {
      if (trend != Trend.UNKNOWN) {
        trends[parameter] = trend;
        open.clear(parameter);
      }
    }

    /** Gives each proof a box in turn, until only a reserve of work is left. */
    private void subdivide(long reserve) {
      unbegun.and(open);
      while (meter.left() > reserve && (!unbegun.isEmpty() || !proofs.isEmpty())) {
        SlopeProof proof = unbegun.isEmpty() ? proofs.remove() : begin(unbegun.nextSetBit(0));
        if (proof != null && open.get(proof.parameter())) {
          if (proof.advance(meter)) {
            proofs.add(proof);
          }
          accept(proof.parameter(), proof.trend());
        }
      }
    }

    private @Nullable SlopeProof begin(int parameter) {
      unbegun.clear(parameter);
      long size = (long) form.formula().size() + walls.size();
      if (gradient == null && meter.affords(NANOS_TO_DIFFERENTIATE * size)) {
        gradient = new SlopeProof.Gradient(form.formula(), walls);
      }
      return gradient != null && meter.affords(NANOS_TO_COPY * size)
          ? new SlopeProof(gradient, parameter, samples.guess(parameter), box, monitor)
          : null;
    }
  }
}
