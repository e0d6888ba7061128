package dev.fragmc.internal.analysis.climb;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.analysis.monotone.Forms;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.numerics.linear.Vectors;
import dev.fragmc.internal.runtime.CoredForm;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SmoothsTest {
  private static Smooth smooth(CoredForm form) {
    return Smooths.of(form, Numerics.defaults(), Monitor.silent());
  }

  @Property(seed = "1", tries = 15)
  void aCoreHasTheValueAndSlopesOfTheClosedForm(@ForAll long seed) {
    Forms forms = Forms.random(seed);
    double[] point = new Random(seed).doubles(4, 0.1, 0.3).toArray();
    double[] expected = new double[4];
    double[] found = new double[4];
    double value = smooth(forms.closed()).at(point, expected);
    double tolerance = 1e-7 * (1 + Math.abs(value) + Vectors.largest(expected));
    Smooth cored = smooth(forms.cored());
    assertEquals(Double.NaN, cored.at(Vectors.filled(4, Double.NaN), found));
    assertEquals(value, cored.at(point, found), tolerance);
    assertArrayEquals(expected, found, tolerance);
  }

  @Test
  void aPoleHasNoValue() {
    Circuit circuit = new Circuit(List.of("p"), false);
    Program inverse = new Program(circuit, circuit.divide(Circuit.ONE, circuit.parameter(0)));
    assertEquals(Double.NaN, smooth(Forms.closed(inverse)).at(new double[1], null));
  }
}
