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
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.model.Requirement;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;

/** The points at which a model is a Markov chain. Not thread-safe. */
public final class Region {

  /** A sum may miss 1 by this much, since 1/3 has no decimal and 0.1 no double. */
  public static final double SUM_TOLERANCE = 1e-12;

  private final Circuit circuit;
  private final List<Requirement> requirements;
  private final Program program;
  private final BitSet used;
  private final Enclosures enclosures;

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
    point.require(used);
    enclosures.evaluate(point.doubles());
    boolean preserving = true;
    for (int i = 0; i < requirements.size(); i++) {
      if (!isClearlyMet(requirements.get(i), enclosures.output(i))) {
        preserving &= checkExactly(requirements.get(i), point);
      }
    }
    return preserving;
  }

  private static boolean isClearlyMet(Requirement requirement, Enclosure value) {
    return switch (requirement.kind()) {
      case PROBABILITY -> value.low() > 0 && value.high() < 1;
      case RATE, REWARD -> value.low() > 0 && value.isBounded();
      case SUM -> 1 - value.low() < SUM_TOLERANCE && value.high() - 1 < SUM_TOLERANCE;
    };
  }

  private boolean checkExactly(Requirement requirement, Point point) {
    Program one = new Program(circuit, requirement.node());
    Constant number;
    try {
      number = ExactEvaluation.presumed(one, point.exact(), Monitor.silent()).get(0);
    } catch (ArithmeticException e) {
      throw outside(requirement, one, point, "divides by zero");
    }
    Rational value = number.value();
    String shown = new Value.Precise(Constant.of(value)).text();
    double excess = value.subtract(Rational.ONE).doubleValue();
    if (requirement.kind() == Requirement.Kind.SUM && Math.abs(excess) > SUM_TOLERANCE) {
      throw outside(requirement, one, point, "is " + shown + ", not 1");
    }
    if (value.signum() < 0) {
      throw outside(requirement, one, point, "is " + shown + ", which is negative");
    }
    if (requirement.kind() == Requirement.Kind.PROBABILITY
        && Decision.presumedOrder(number, Constant.ONE) > 0) {
      throw outside(
          requirement,
          one,
          point,
          shown.equals("1") ? "is just over 1" : "is " + shown + ", which is more than 1");
    }
    return value.signum() > 0;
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
