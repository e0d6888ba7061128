package dev.fragmc.internal.runtime;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Decision;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Enclosures;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.incremental.TrackedEnclosures;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.model.Requirement;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The points at which a model is a Markov chain. From one point to the next, it checks only the
 * requirements that the change reaches. Not thread-safe.
 */
public final class Region {

  /** A sum may miss 1 by this much, since 1/3 has no decimal and 0.1 no double. */
  public static final double SUM_TOLERANCE = 1e-12;

  private final Circuit circuit;
  private final List<Requirement> requirements;
  private final Program program;
  private final BitSet used;
  private final Enclosures enclosures;

  /** Each requirement on its own, once a point has come close to its limit. */
  private final @Nullable Single[] singles;

  /** The requirements that have not passed their check since their parameters changed. */
  private final BitSet unchecked = new BitSet();

  private final BitSet vanished = new BitSet();
  private @Nullable Face face = Face.INSIDE;
  private @Nullable Point last;
  private @Nullable TrackedEnclosures tracked;

  private record Single(Program program, WholeValues wholeValues) {}

  public Region(Circuit circuit, List<Requirement> requirements) {
    this.circuit = circuit;
    this.requirements = requirements;
    int[] nodes = new int[requirements.size() + 1];
    for (int i = 0; i < requirements.size(); i++) {
      nodes[i] = requirements.get(i).node();
    }
    program = new Program(circuit, nodes);
    used = program.usedParameters();
    enclosures = new Enclosures(program);

    singles = new Single[requirements.size()];
  }

  /** The program with an output for each requirement. */
  Program program() {
    return program;
  }

  /** The parameters of probabilities and rates, which every point must have. */
  public BitSet parameters() {
    return used;
  }

  /**
   * Whether a valid point is graph-preserving; if not, some transition vanishes there.
   *
   * @throws FragmcException if the point is outside the region
   */
  public boolean preservesGraph(Point point) {
    return faceOf(point).isInside();
  }

  /**
   * Which transitions vanish at a valid point.
   *
   * @throws FragmcException if the point is outside the region
   */
  Face faceOf(Point point) {
    point.require(used);
    moveTo(point);
    for (int i = unchecked.nextSetBit(0);
        i >= 0 && i < singles.length;
        i = unchecked.nextSetBit(i + 1)) {
      boolean vanishes =
          !isClearlyMet(requirements.get(i), enclosures.output(i)) && vanishes(i, point);
      if (vanishes || vanished.get(i)) {
        vanished.set(i, vanishes);
        face = null;
      }
    }
    unchecked.clear();
    if (face == null) {
      face = new Face((BitSet) vanished.clone(), new BitSet(), new BitSet());
      for (int i = vanished.nextSetBit(0); i >= 0; i = vanished.nextSetBit(i + 1)) {
        pinParameters(single(i).program(), point, face);
      }
    }
    return face;
  }

  private void moveTo(Point point) {
    if (last == null || !point.isWide()) {
      enclosures.evaluate(point.doubles());
      unchecked.set(0, singles.length);
    } else {
      TrackedEnclosures steps =
          tracked != null ? tracked : new TrackedEnclosures(program, enclosures, unchecked::set);
      tracked = steps;
      point.changesFrom(last, index -> steps.set(index, point.nearest(index)));
      steps.update();
    }
    last = point;
  }

  private boolean vanishes(int index, Point point) {
    Requirement requirement = requirements.get(index);
    WholeValues wholeValues = single(index).wholeValues();
    wholeValues.evaluate(point);
    // A bounded enclosure shows that nothing divides by zero.
    double whole = enclosures.output(index).isBounded() ? wholeValues.output(0) : Double.NaN;
    if (whole == 1 || (whole == 0 && requirement.kind() != Requirement.Kind.SUM)) {
      return whole == 0;
    }
    return !checkExactly(requirement, single(index).program(), point);
  }

  private static void pinParameters(Program vanished, Point point, Face face) {
    for (int step = 0; step < vanished.size(); step++) {
      int parameter = vanished.left(step);
      if (vanished.isParameter(step) && point.isZeroOrOne(parameter)) {
        (point.nearest(parameter) == 0 ? face.zeros() : face.ones()).set(parameter);
      }
    }
  }

  private Single single(int index) {
    Single one = singles[index];
    if (one == null) {
      Program own = new Program(circuit, requirements.get(index).node());
      one = new Single(own, new WholeValues(own));
      singles[index] = one;
    }
    return one;
  }

  private static boolean isClearlyMet(Requirement requirement, Enclosure value) {
    Enclosure range = openRange(requirement);
    return value.low() > range.low() && value.high() < range.high();
  }

  /** Strictly between these ends, a requirement is met and no transition vanishes. */
  static Enclosure openRange(Requirement requirement) {
    return switch (requirement.kind()) {
      case PROBABILITY -> new Enclosure(0, 1);
      case RATE, REWARD -> new Enclosure(0, Double.POSITIVE_INFINITY);
      case SUM -> new Enclosure(1 - SUM_TOLERANCE, 1 + SUM_TOLERANCE);
    };
  }

  private boolean checkExactly(Requirement requirement, Program one, Point point) {
    Constant number;
    try {
      number = ExactEvaluation.presumed(one, point.exact(), Monitor.silent()).get(0);
    } catch (ArithmeticException e) {
      throw outside(requirement, one, point, "divides by zero");
    }
    Rational value = number.value();
    double excess = value.subtract(Rational.ONE).doubleValue();
    if (requirement.kind() == Requirement.Kind.SUM && Math.abs(excess) > SUM_TOLERANCE) {
      throw outside(requirement, one, point, "is " + shown(value) + ", not 1");
    }
    if (value.signum() < 0) {
      throw outside(requirement, one, point, "is " + shown(value) + ", which is negative");
    }
    if (requirement.kind() == Requirement.Kind.PROBABILITY
        && Decision.presumedOrder(number, Constant.ONE) > 0) {
      throw outside(
          requirement,
          one,
          point,
          shown(value).equals("1")
              ? "is just over 1"
              : "is " + shown(value) + ", which is more than 1");
    }
    return value.signum() > 0;
  }

  private static String shown(Rational value) {
    return new Value.Precise(Constant.of(value)).text();
  }

  private FragmcException outside(Requirement requirement, Program one, Point point, String fault) {
    String what =
        requirement.kind() == Requirement.Kind.SUM
            ? "sum of probabilities"
            : requirement.kind().name().toLowerCase(Locale.ROOT);
    return Failures.input(
        requirement.origin()
            + ": the point is outside the valid region: at "
            + point.describe(one.usedParameters())
            + " the "
            + what
            + " "
            + EquationWriter.describe(circuit, requirement.node())
            + " "
            + fault
            + requirement.excerpt());
  }
}
