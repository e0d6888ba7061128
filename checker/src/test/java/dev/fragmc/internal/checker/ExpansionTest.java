package dev.fragmc.internal.checker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.checker.Checker;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.reconstruction.Expander;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.file.ResultReader;
import dev.fragmc.internal.solvers.Fractions;
import dev.fragmc.runtime.Formula;
import dev.fragmc.runtime.Result;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExpansionTest {
  /** Draws 40 times without replacement from an urn, and notes a red ball wrongly with chance p. */
  private static final String URN =
      "dtmc const double p; module m n:[0..40]; red:[0..20] init 20; seen:[0..40];"
          + " [] n<40 -> red/(40-n)*(1-p):(n'=n+1)&(red'=max(0,red-1))&(seen'=seen+1)"
          + " + red/(40-n)*p:(n'=n+1)&(red'=max(0,red-1))"
          + " + (1-red/(40-n))*p:(n'=n+1)&(seen'=seen+1) + (1-red/(40-n))*(1-p):(n'=n+1);"
          + " [] n=40 -> true; endmodule";

  @TempDir Path folder;

  /** As many balls of each colour are noted wrongly. */
  private static double balanced(double p) {
    double sum = 0;
    double ways = 1;
    for (int k = 0; k <= 20; k++) {
      sum += Math.pow(ways * Math.pow(p, k) * Math.pow(1 - p, 20 - k), 2);
      ways *= (20.0 - k) / (k + 1);
    }
    return sum;
  }

  @Test
  void aLargeCircuitIsShownAsItsPolynomialButEvaluatedWithoutCancelling() {
    Path file = folder.resolve("result.json");
    Result result = Checker.ofText(URN).property("P=? [ F n=40 & seen=20 ]").check();
    result.save(file);
    ClosedForm form = ResultReader.load(file).entries().get(0).form().orElseThrow();
    assertTrue(form.isExact() && form.operations() <= 80 && form.program().operations() > 1_000);
    Program shown = ClosedForm.read(form.system(), List.of("p")).program();
    Rational[] point = {Rational.of(9, 10)};
    assertEquals(ExactEvaluation.of(form.program(), point), ExactEvaluation.of(shown, point));
    for (Result either : List.of(result, Result.load(file))) {
      Formula formula = either.answers().get(0).formula().orElseThrow();
      assertEquals(balanced(0.9), formula.evaluate(new double[] {0.9}), 1e-13);
    }
  }

  @Property(seed = "1", tries = 30)
  void aPolynomialIsWrittenAsAnyOtherFractionIs(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> names = List.of("p", "q", "r");
    Circuit circuit = new Circuit(names, false);
    String text =
        "(p/%d-q*r+%d)^%d*(r-0.%d*q)^%d-p*r/3".formatted(random.ints(5, 1, 5).boxed().toArray());
    Program program = new Program(circuit, new ExpressionReader(circuit).read(text));
    Expander expander = Expander.within(program, 1_000, 1_000_000).orElseThrow();
    assertEquals(
        Fractions.of(program, 1_000_000, () -> {}).orElseThrow().get(0).expanded(names, true),
        expander.fraction(1, Monitor.silent()).orElseThrow().expanded(names, true));
  }
}
