package dev.fragmc.internal.analysis.box;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Op;
import java.util.Arrays;

/** A box whose varying parameters are the variables of {@link BoxPolynomial}s. */
public final class Frame {
  private final Box box;
  private final int[] varying;
  private final Monomials basis;

  /** The basis has a variable for each of the parameters in {@code varying}, which ascend. */
  public Frame(Box box, int[] varying, Monomials basis) {
    this.box = box;
    this.varying = varying;
    this.basis = basis;
  }

  public Box box() {
    return box;
  }

  public Monomials basis() {
    return basis;
  }

  /** The parameter that a variable is. */
  public int parameterOf(int variable) {
    return varying[variable];
  }

  public BoxPolynomial parameter(int index) {
    int variable = Arrays.binarySearch(varying, index);
    return variable < 0
        ? BoxPolynomial.of(basis, box.enclosure(index))
        : BoxPolynomial.spanning(basis, variable, box.enclosure(index));
  }

  /** Numbers by variable as numbers by parameter. */
  public double[] byParameter(double[] byVariable) {
    double[] numbers = new double[box.size()];
    for (int variable = 0; variable < varying.length; variable++) {
      numbers[varying[variable]] = byVariable[variable];
    }
    return numbers;
  }

  /** The point at which each variable's own terms of a function are greatest. */
  public double[] summit(BoxPolynomial function) {
    double[] point = box.centre();
    for (int variable = 0; variable < varying.length; variable++) {
      int index = varying[variable];
      double t = function.summit(variable);
      point[index] =
          Math.abs(t) < 1
              ? point[index] + t * box.width(index) / 2
              : t < 0 ? box.lows()[index] : box.highs()[index];
    }
    return point;
  }

  /** The box without slabs in which a function is proved to be below a level. */
  public Box narrowed(Box current, BoxPolynomial function, double level) {
    double upper = function.upper();
    if (!(upper >= level) || !Double.isFinite(upper - level)) {
      return current;
    }
    double[] lows = current.lows().clone();
    double[] highs = current.highs().clone();
    for (int variable = 0; variable < varying.length; variable++) {
      int index = varying[variable];
      Enclosure kept = function.reaching(level, variable, upper);
      if (kept.high() - kept.low() < 2) {
        BoxPolynomial line = parameter(index);
        Enclosure range =
            Enclosure.of(line.slope(variable))
                .apply(Op.MULTIPLY, kept)
                .apply(Op.ADD, Enclosure.of(line.coefficient(0)));
        // One more step outwards, as a double stands for a number beside it.
        lows[index] = Math.min(highs[index], Math.max(lows[index], Math.nextDown(range.low())));
        highs[index] = Math.max(lows[index], Math.min(highs[index], Math.nextUp(range.high())));
      }
    }
    return new Box(lows, highs);
  }
}
