package dev.fragmc.internal.analysis.expansion;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.box.BoxPolynomial;
import dev.fragmc.internal.analysis.box.Frame;
import dev.fragmc.internal.analysis.box.Monomials;
import dev.fragmc.internal.analysis.monotone.Forms;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.Problems;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.runtime.CoredForm;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Taylor models of cores, against the exact values of closed forms. */
class CorePolynomialsTest {
  private static Frame around(double[] centre, double share, int order) {
    Box box =
        new Box(
            Arrays.stream(centre).map(x -> x * (1 - share)).toArray(),
            Arrays.stream(centre).map(x -> x * (1 + share)).toArray());
    return new Frame(box, box.varying(), new Monomials(centre.length, order));
  }

  /** The model, once its remainder has covered the exact error at the corners and inside. */
  private static BoxPolynomial checked(CoredForm form, Program exact, Frame frame, Random random) {
    BoxPolynomial model = new CorePolynomials(form, 1, Monitor.silent()).over(frame);
    Monomials basis = frame.basis();
    for (int k = 0; model.isBounded() && k < 4; k++) {
      Rational[] t = new Rational[basis.variables()];
      Rational[] point = new Rational[t.length];
      for (int v = 0; v < t.length; v++) {
        t[v] =
            k == 0
                ? Rational.of(random.nextInt(-4, 5), 4)
                : Rational.of(random.nextBoolean() ? 1 : -1);
        BoxPolynomial line = frame.parameter(v);
        point[v] =
            Rational.ofBinary(line.coefficient(0))
                .add(t[v].multiply(Rational.ofBinary(line.slope(v))));
      }
      Rational error = ExactEvaluation.of(exact, point).get(0);
      for (int m = 0; m < basis.count(basis.order()); m++) {
        Rational coefficient = Rational.ofBinary(model.coefficient(m));
        error =
            error.subtract(
                Arrays.stream(basis.factors(m))
                    .mapToObj(v -> t[v])
                    .reduce(coefficient, Rational::multiply));
      }
      assertTrue(error.abs().compareTo(Rational.ofBinary(model.remainder())) <= 0);
    }
    return model;
  }

  @Property(seed = "1", tries = 30)
  void theRemainderCoversTheErrorAndShrinksWithTheOrder(@ForAll long seed) {
    Random random = new Random(seed);
    Forms forms = Forms.random(seed);
    double[] centre = random.doubles(4, 0.05, 0.6).toArray();
    double share = List.of(0.5, 0.1, 1e-3, 1e-7).get(random.nextInt(4));
    int order = 1 + random.nextInt(4);
    BoxPolynomial model =
        checked(forms.cored(), forms.closed().formula(), around(centre, share, order), random);
    double allowed =
        (Math.pow(30 * share, order + 1.0) + 1e-10) * (1 + Math.abs(model.coefficient(0)));
    assertTrue(share > 1e-3 || model.remainder() < allowed, model.remainder() + " > " + allowed);
  }

  @Test
  void aStageUsesSeveralResultsOfAnEarlierOne() {
    Circuit circuit = new Circuit(List.of("p", "q"), false);
    int p = circuit.parameter(0);
    int q = circuit.parameter(1);
    // A race of the rates p, q and 1, which takes the time 1/(p+q+1).
    Problem.Builder race = new Problem.Builder(circuit);
    race.add(1, p);
    race.add(2, q);
    race.add(3, Circuit.ONE);
    race.endState(0, Circuit.ONE, true);
    Core first = Core.of(race.build(3, 2, true));
    int[] results = Stream.of("a", "b", "t", "mean").mapToInt(circuit::unknown).toArray();
    Problem.Builder cycle = new Problem.Builder(circuit);
    cycle.add(1, results[0]);
    cycle.endState(0, Circuit.ZERO, true);
    cycle.add(0, results[1]);
    cycle.endState(1, results[2], true);
    List<CoredForm.Stage> stages =
        List.of(
            new CoredForm.Stage(first, new int[] {2, 3, 4}),
            new CoredForm.Stage(Core.of(cycle.build(0, 0, true)), new int[] {5}));
    CoredForm form = new CoredForm(circuit, 2, circuit.add(results[3], q), stages, new Naming());
    Circuit plain = new Circuit(List.of("p", "q"), false);
    Program exact = new Program(plain, new ExpressionReader(plain).read("p/(p+q)/(p+q+1)+q"));
    assertTrue(
        checked(form, exact, around(new double[] {2, 3}, 0.02, 4), new Random(1)).remainder()
            < 1e-6);
  }

  @Test
  void nothingIsProvedAboutAPoleOrAroundAnInvalidCentre() {
    Problem retries = Problems.of("1:1 +1", "0:p goal:1-p");
    CorePolynomials models =
        new CorePolynomials(Forms.of(retries.circuit(), Core.of(retries)), 1, Monitor.silent());
    assertFalse(models.over(around(new double[] {0.8, 1, 1}, 0.25, 3)).isBounded());
    assertFalse(models.over(around(new double[] {1.1, 1, 1}, 0.25, 3)).isBounded());
    assertTrue(models.over(around(new double[] {0.5, 1, 1}, 0.25, 3)).isBounded());
  }
}
