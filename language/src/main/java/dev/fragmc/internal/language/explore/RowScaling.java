package dev.fragmc.internal.language.explore;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;

/** Finds constants by which to divide a row's weights, so that it sums to 1 at every point. */
final class RowScaling {
  private static final long EVALUATION_BUDGET = 100_000_000;

  /** The most weights of a row that is taken apart; the work is cubic in them. */
  private static final int MAX_PARTS = 32;

  private final Circuit circuit;
  private final int[] weights;
  private final int sum;
  private final SplittableRandom random = new SplittableRandom(1);
  private boolean affordable;

  RowScaling(Circuit circuit, int[] weights, int sum) {
    this.circuit = circuit;
    this.weights = weights;
    this.sum = sum;
  }

  static Rational miss(Rational total) {
    return total.subtract(Rational.ONE).abs();
  }

  /** The sum, if that does not depend on the parameters even though it may mention them. */
  Optional<Constant> constantSum() {
    if (circuit.isConstant(sum)) {
      return Optional.of(circuit.constantAt(sum));
    }
    Program program = new Program(circuit, sum);
    try {
      Optional<Constant> sampled =
          ExactEvaluation.outputsWithin(program, sample(program), EVALUATION_BUDGET)
              .map(outputs -> outputs.get(0));
      affordable = sampled.isPresent();
      // The sampled value is the value everywhere exactly if it has the node's fingerprint.
      return sampled.filter(
          value -> PrimeField.FIRST.of(value.value()) == circuit.fingerprint(sum));
    } catch (ArithmeticException sampledAPole) {
      return Optional.empty();
    }
  }

  /** The same divisor for all. */
  Rational[] evenly(Rational total) {
    Rational[] divisors = new Rational[weights.length];
    Arrays.fill(divisors, total);
    return divisors;
  }

  /**
   * Divisors near 1 for a row whose sum is not constant, such as three times 0.333333*p and 1-p.
   * Weights that are multiples of each other form a part, and share one. They are found at sample
   * points, and then proved on the circuit. Call it after {@link #constantSum}.
   */
  Optional<Rational[]> byParts() {
    if (!affordable || weights.length > MAX_PARTS) {
      return Optional.empty();
    }
    try {
      Program program = new Program(circuit, weights);
      List<List<Rational>> samples = new ArrayList<>();
      do {
        samples.add(ExactEvaluation.of(program, sample(program)));
        if (!isWithinReach(samples.get(samples.size() - 1))) {
          return Optional.empty();
        }
      } while (samples.size() <= weights.length);
      return Optional.of(divisors(samples)).filter(this::mends);
    } catch (ArithmeticException sampledAPoleOrRoot) {
      return Optional.empty();
    }
  }

  private Rational[] sample(Program program) {
    Rational[] point = new Rational[circuit.parameters().size()];
    program.usedParameters().stream()
        .forEach(index -> point[index] = Rational.of(1 + random.nextInt(1 << 20), 1_000_003));
    return point;
  }

  /** Whether changing each value by the largest miss, and a margin, could bring the sum to 1. */
  private static boolean isWithinReach(List<Rational> values) {
    Rational size = values.stream().map(Rational::abs).reduce(Rational.ZERO, Rational::add);
    return miss(total(values)).compareTo(size.add(size).multiply(Rows.LARGEST_MISS)) <= 0;
  }

  private static Rational total(List<Rational> values) {
    return values.stream().reduce(Rational.ZERO, Rational::add);
  }

  /** Solves for the relative change of each part that makes up what every sample lacks. */
  private Rational[] divisors(List<List<Rational>> samples) {
    int count = weights.length;
    int[] partOf = new int[count];
    for (int i = 0; i < count; i++) {
      while (partOf[i] < i && !areMultiples(samples, partOf[i], i)) {
        partOf[i]++;
      }
    }
    Rational[][] equations = new Rational[samples.size()][count + 1];
    for (int s = 0; s < equations.length; s++) {
      Arrays.fill(equations[s], Rational.ZERO);
      for (int i = 0; i < count; i++) {
        equations[s][partOf[i]] = equations[s][partOf[i]].add(samples.get(s).get(i));
      }
      equations[s][count] = Rational.ONE.subtract(total(samples.get(s)));
    }
    Rational[] changes = solve(equations, count);
    Rational[] divisors = new Rational[count];
    Arrays.setAll(divisors, i -> Rational.ONE.divide(Rational.ONE.add(changes[partOf[i]])));
    return divisors;
  }

  private boolean areMultiples(List<List<Rational>> samples, int a, int b) {
    List<Rational> first = samples.get(0);
    return weights[a] != Circuit.ZERO
        && samples.stream()
            .allMatch(
                other ->
                    first
                        .get(a)
                        .multiply(other.get(b))
                        .equals(first.get(b).multiply(other.get(a))));
  }

  /** Gauss-Jordan elimination. An unknown that the equations leave open is 0. */
  private static Rational[] solve(Rational[][] equations, int unknowns) {
    List<Rational[]> unused = new ArrayList<>(Arrays.asList(equations));
    Map<Integer, Rational[]> pivots = new HashMap<>();
    for (int u = 0; u < unknowns; u++) {
      int column = u;
      Optional<Rational[]> pivot =
          unused.stream().filter(row -> row[column].signum() != 0).findFirst();
      if (pivot.isPresent()) {
        unused.remove(pivot.get());
        pivots.put(u, pivot.get());
        for (Rational[] row : equations) {
          Rational factor = row == pivot.get() ? Rational.ZERO : row[u].divide(pivot.get()[u]);
          Arrays.setAll(row, at -> row[at].subtract(factor.multiply(pivot.get()[at])));
        }
      }
    }
    Rational[] solution = new Rational[unknowns];
    Arrays.fill(solution, Rational.ZERO);
    pivots.forEach((u, row) -> solution[u] = row[unknowns].divide(row[u]));
    return solution;
  }

  private boolean mends(Rational[] divisors) {
    if (Arrays.stream(divisors)
        .anyMatch(divisor -> miss(divisor).compareTo(Rows.LARGEST_MISS) > 0)) {
      return false;
    }
    int mended = Circuit.ZERO;
    for (int i = 0; i < weights.length; i++) {
      mended = circuit.add(mended, circuit.divide(weights[i], circuit.constant(divisors[i])));
    }
    return circuit.sameValue(mended, Circuit.ONE);
  }
}
