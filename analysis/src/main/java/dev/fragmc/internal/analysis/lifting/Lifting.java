package dev.fragmc.internal.analysis.lifting;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.box.Intervals;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.CoredForm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Parameter lifting (Quatmann et al. 2016): a bound on a form over a box, from letting each state
 * of its cores choose the parameters for itself. It holds at every point at which no weight is
 * negative and each system has one solution. Each box starts from the last. Not thread-safe.
 */
public final class Lifting {
  private final CoredForm form;
  private final int sign;
  private final int threads;
  private final Monitor monitor;
  private final Intervals formula;
  private final List<Relaxation> stages = new ArrayList<>();

  /** The unknowns that later labels use, of which both sides are needed. */
  private final BitSet feeding = new BitSet();

  private final BitSet inFormula;

  /** For each unknown, its bound from above and then that from below, once they are needed. */
  private final @Nullable Ceiling[] ceilings;

  private long work;

  /** Bounds the form, or minus the form if it is {@code negated}. */
  public Lifting(CoredForm form, boolean negated, int threads, Monitor monitor) {
    this.form = form;
    this.threads = threads;
    this.monitor = monitor;
    sign = negated ? -1 : 1;
    formula = new Intervals(form.formula());
    inFormula = form.formula().usedParameters();
    ceilings = new Ceiling[2 * (form.names().size() - form.parameters())];
    for (int stage = 0; stage < form.stages().size(); stage++) {
      stages.add(new Relaxation(form.stages().get(stage).core(), form.labels(stage), monitor));
      feeding.or(form.labels(stage).usedParameters());
    }
  }

  /** The bound is minus infinity if some weight is negative all over the box. */
  public Lifted upper(Box box) {
    Enclosure[] ranges = new Enclosure[form.names().size()];
    Arrays.setAll(ranges, i -> i < box.size() ? box.enclosure(i) : Enclosure.ALL);
    Votes votes = new Votes(ranges.length);
    BitSet bounded = new BitSet();
    work += 500 + 40L * ranges.length + 4 * formula.cost();
    for (int stage = 0; stage < stages.size(); stage++) {
      work += stages.get(stage).labelling.cost();
      if (!stages.get(stage).moveTo(ranges)) {
        return votes.result(Double.NEGATIVE_INFINITY, box);
      }
      int[] unknowns = unknowns(stage);
      for (int result = 0; result < unknowns.length; result++) {
        ranges[unknowns[result]] = stages.get(stage).trivial(result);
        if (feeding.get(unknowns[result])) {
          narrow(stage, result, 0, ranges, bounded);
        }
      }
    }
    Enclosure[] slopes = slopes(ranges);
    for (int stage = 0; stage < stages.size(); stage++) {
      int[] unknowns = unknowns(stage);
      for (int result = 0; result < unknowns.length; result++) {
        if (inFormula.get(unknowns[result]) && !feeding.get(unknowns[result])) {
          narrow(stage, result, direction(slopes[unknowns[result]]), ranges, bounded);
        }
      }
    }
    double bound = finish(ranges, slopes, votes);
    for (int stage = stages.size() - 1; stage >= 0; stage--) {
      for (int unknown : unknowns(stage)) {
        for (int side = 0; side < 2; side++) {
          int index = 2 * (unknown - form.parameters()) + side;
          double factor = votes.towards(unknown, side == 0);
          Ceiling ceiling = ceilings[index];
          if (ceiling != null && bounded.get(index) && factor > 0) {
            ceiling.vote(factor, votes);
          }
        }
      }
    }
    return votes.result(Double.isNaN(bound) ? Double.POSITIVE_INFINITY : bound, box);
  }

  private int[] unknowns(int stage) {
    return form.stages().get(stage).unknowns();
  }

  /** The formula's slopes, which are unbounded if it may have a pole. */
  private Enclosure[] slopes(Enclosure[] ranges) {
    formula.evaluate(i -> ranges[i], new BitSet());
    if (formula.isSmooth()) {
      return formula.slopes();
    }
    Enclosure[] unknown = new Enclosure[ranges.length];
    Arrays.fill(unknown, Enclosure.ALL);
    return unknown;
  }

  /** 1 if the bound is reached at the high end of a range, -1 at the low one, and else 0. */
  private int direction(Enclosure slope) {
    return slope.low() >= 0 ? sign : slope.high() <= 0 ? -sign : 0;
  }

  /** Bounds an unknown on the side of a direction, or on both if that is 0. */
  private void narrow(int stage, int result, int direction, Enclosure[] ranges, BitSet bounded) {
    int unknown = unknowns(stage)[result];
    for (int side = 1; side >= -1; side -= 2) {
      if (direction != -side) {
        int index = 2 * (unknown - form.parameters()) + (side > 0 ? 0 : 1);
        Ceiling ceiling = ceilings[index];
        if (ceiling == null) {
          ceiling = new Ceiling(stages.get(stage), result, side, threads, monitor);
          ceilings[index] = ceiling;
        }
        bounded.set(index);
        double low = ranges[unknown].low();
        double high = ranges[unknown].high();
        double end = Math.max(low, Math.min(high, side * ceiling.bound()));
        ranges[unknown] = side > 0 ? new Enclosure(low, end) : new Enclosure(end, high);
      }
    }
  }

  /** The formula's bound, with all that it is monotone in at the better end. */
  private double finish(Enclosure[] ranges, Enclosure[] known, Votes votes) {
    Enclosure[] slopes = slopes(ranges);
    for (int i = inFormula.nextSetBit(0); i >= 0; i = inFormula.nextSetBit(i + 1)) {
      int direction = direction(known[i]) != 0 ? direction(known[i]) : direction(slopes[i]);
      double end = direction > 0 ? ranges[i].high() : ranges[i].low();
      if (direction != 0 && Double.isFinite(end)) {
        ranges[i] = Enclosure.of(end);
      }
      double size = Math.max(Math.abs(slopes[i].low()), Math.abs(slopes[i].high()));
      double weight = Double.isFinite(size) ? size : 1;
      votes.add(i, direction >= 0 ? weight : 0, 1);
      votes.add(i, direction <= 0 ? weight : 0, 0);
    }
    formula.evaluate(i -> ranges[i], new BitSet());
    return sign > 0 ? formula.output(0).high() : -formula.output(0).low();
  }

  /** Nominal nanoseconds spent so far, counted and not timed. */
  public long work() {
    long all = work;
    for (Relaxation stage : stages) {
      all += stage.work();
    }
    for (Ceiling ceiling : ceilings) {
      all += ceiling == null ? 0 : ceiling.work();
    }
    return all;
  }
}
