package dev.fragmc.internal.analysis.monotone;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Derivatives;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.box.Frame;
import dev.fragmc.internal.analysis.box.Intervals;
import dev.fragmc.internal.analysis.box.Monomials;
import dev.fragmc.internal.analysis.box.Polynomials;
import dev.fragmc.internal.analysis.enclosure.Trend;
import dev.fragmc.internal.common.Monitor;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Shows by subdivision that a formula's derivative by one parameter keeps a sign. */
final class SlopeProof {
  /** Past so many variables, a Taylor model costs more than it saves. */
  private static final int MAX_VARIABLES = 32;

  /** So few variables are halved in turn. */
  private static final int FEW = 3;

  private static final int MAX_TERMS = 1000;
  private static final int MAX_ORDER = 8;

  /** Halves must overlap, or a pole on their cut would lie inside neither. */
  private static final double CUT = 0.4990234567;

  private final int parameter;
  private final Trend trend;
  private final Box whole;
  private final Walled formula;
  private final Walled slope;
  private final Polynomials polynomials;
  private final int[] varying;
  private final @Nullable Monomials basis;
  private final Deque<Box> open = new ArrayDeque<>();
  private boolean failed;

  /** A formula and its derivatives in one circuit, which the proofs share. */
  static final class Gradient {
    private final Circuit circuit;
    private final int[] nodes;
    private final int[] walls;
    private final Walled formula;
    private final Map<Integer, Monomials> bases = new HashMap<>();

    Gradient(Program program, Program wallProgram) {
      circuit = new Circuit(program.parameters(), false);
      nodes = Derivatives.of(program).copyTo(circuit);
      walls = wallProgram.copyTo(circuit);
      formula = new Walled(circuit, program.copyTo(circuit), walls);
    }
  }

  SlopeProof(Gradient gradient, int parameter, Trend trend, Box box, Monitor monitor) {
    this.parameter = parameter;
    this.trend = trend;
    whole = box;
    formula = gradient.formula;
    int derivative = gradient.nodes[1 + parameter];
    int node =
        trend == Trend.RISING ? derivative : gradient.circuit.subtract(Circuit.ZERO, derivative);
    slope = new Walled(gradient.circuit, new int[] {node}, gradient.walls);
    Program alone = new Program(gradient.circuit, node);
    polynomials = new Polynomials(alone, monitor);
    varying = Arrays.stream(box.varying()).filter(alone.usedParameters()::get).toArray();
    basis =
        varying.length == 0 || varying.length > MAX_VARIABLES
            ? null
            : gradient.bases.computeIfAbsent(
                varying.length,
                count -> new Monomials(count, Monomials.orderWithin(count, MAX_TERMS, MAX_ORDER)));
    open.push(box);
  }

  int parameter() {
    return parameter;
  }

  /** What is proved so far. */
  Trend trend() {
    return open.isEmpty() && !failed ? trend : Trend.UNKNOWN;
  }

  /** Works on one more box, and says whether it is worth going on. */
  boolean advance(Meter meter) {
    failed = !meter.affords(3 * formula.cost() + 4 * slope.cost() + 50L * whole.size());
    if (!failed) {
      examine(open.pop(), meter);
    }
    return !failed && !open.isEmpty();
  }

  private void examine(Box box, Meter meter) {
    Intervals all = slope.atAll(box);
    if (slope.isOutside()) {
      return;
    }
    Enclosure[] bends = all.slopes();
    Intervals values = formula.atValid(box::enclosure);
    if (values.output(0).equals(Enclosure.ALL)) {
      // Across a pole the value may jump back, whatever the derivative is.
      split(box, bends);
      return;
    }
    boolean smooth = all.isSmooth();
    boolean inside = slope.isInside();
    if (all.output(0).low() >= 0
        || followsFrom(values, box)
        || (!inside && slope.atValid(box::enclosure).output(0).low() >= 0)) {
      return;
    }
    Box face = smooth ? leastFace(box, bends) : box;
    Box centre = Box.at(face.centre());
    Enclosure atCentre = slope.atAll(centre).output(0);
    failed = atCentre.high() < 0 && slope.isInside();
    if (failed || (smooth && leastNear(centre, atCentre, face, bends) >= 0)) {
      return;
    }
    if (inside && face.varying().length < box.varying().length) {
      open.push(face);
    } else if (basis == null
        || !meter.affords(polynomials.cost(basis))
        || !(polynomials.over(new Frame(face, varying, basis)).get(0).values().low() >= 0)) {
      split(box, bends);
    }
  }

  /** All over a face, the formula may divide by 0 where its derivative does not. */
  private boolean followsFrom(Intervals values, Box box) {
    return (values.isSmooth() || box.varying().length == whole.varying().length)
        && Trend.of(values.slopes()[parameter]).and(trend) == trend;
  }

  /** The part of a box that holds the least slope. */
  private Box leastFace(Box box, Enclosure[] bends) {
    Box face = new Box(box.lows().clone(), box.highs().clone());
    for (int i : varying) {
      if (bends[i].low() >= 0) {
        face.highs()[i] = face.lows()[i];
      } else if (bends[i].high() <= 0) {
        face.lows()[i] = face.highs()[i];
      }
    }
    return face;
  }

  /** The mean value form. The centre's own enclosure covers the ranges with no width. */
  private double leastNear(Box centre, Enclosure atCentre, Box box, Enclosure[] bends) {
    Enclosure sum = atCentre;
    for (int i : varying) {
      if (box.width(i) > 0) {
        Enclosure offset = box.enclosure(i).apply(Op.SUBTRACT, centre.enclosure(i));
        sum = sum.apply(Op.ADD, bends[i].apply(Op.MULTIPLY, offset));
      }
    }
    return sum.low();
  }

  private void split(Box box, Enclosure[] bends) {
    boolean bounded =
        varying.length > FEW && Arrays.stream(varying).allMatch(i -> bends[i].isBounded());
    IntToDoubleFunction gain =
        i -> box.width(i) * (bounded ? bends[i].high() - bends[i].low() : 1 / whole.width(i));
    int along =
        Arrays.stream(varying)
            .filter(box::canSplit)
            .reduce((i, j) -> gain.applyAsDouble(j) > gain.applyAsDouble(i) ? j : i)
            .orElse(-1);
    failed = along < 0;
    if (!failed) {
      double low = box.lows()[along];
      double cut = low + 2 * CUT * (box.split(along).get(0).highs()[along] - low);
      cut = Box.isExact(cut) ? Math.nextUp(cut) : cut;
      open.push(box.with(along, low, cut));
      open.push(box.with(along, cut, box.highs()[along]));
    }
  }
}
