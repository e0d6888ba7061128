package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.logic.model.Infinities;
import java.math.MathContext;

/** The value of a property at a point. */
public sealed interface Value {
  /** The value as a number; true is 1. */
  double toDouble();

  /** The value as reports print it. */
  String text();

  /** The value of an evaluated query, which must not depend on a parameter. */
  static Value of(Circuit circuit, int node, boolean truthValued) {
    if (Infinities.isInfinite(node)) {
      return new Real(Infinities.toDouble(node));
    }
    return truthValued ? new Truth(node == Circuit.ONE) : new Precise(circuit.constantAt(node));
  }

  /** True or false. */
  record Truth(boolean holds) implements Value {
    @Override
    public double toDouble() {
      return holds ? 1 : 0;
    }

    @Override
    public String text() {
      return Boolean.toString(holds);
    }
  }

  /** The least and greatest of the values of several states, which is no number. */
  record Range(Value least, Value greatest) implements Value {
    @Override
    public double toDouble() {
      return Double.NaN;
    }

    @Override
    public String text() {
      return "[" + least.text() + ", " + greatest.text() + "]";
    }
  }

  /** A double, possibly infinite. */
  record Real(double number) implements Value {
    boolean isInfinite() {
      return Double.isInfinite(number);
    }

    @Override
    public double toDouble() {
      return number;
    }

    @Override
    public String text() {
      return Decimals.text(number);
    }
  }

  /** A number that may be exact, and may lie beyond the range of a double. */
  record Precise(Constant number) implements Value {
    @Override
    public double toDouble() {
      return number.value().doubleValue();
    }

    @Override
    public String text() {
      return Scalars.inRange(toDouble())
          ? Decimals.text(toDouble())
          : Numbers.text(number.value().toDecimal(new MathContext(16)));
    }
  }
}
