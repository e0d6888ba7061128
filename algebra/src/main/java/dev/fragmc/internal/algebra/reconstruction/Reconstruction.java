package dev.fragmc.internal.algebra.reconstruction;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Fraction;
import dev.fragmc.internal.algebra.Polynomial;
import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a reduced fraction with fewer operations than a program. A large polynomial goes to the
 * {@link Expander}. For anything else, it finds each variable's degrees, fits coefficients modulo
 * primes, lifts them to rationals (Wang 1981), and accepts the result only if its fingerprint, at a
 * prime that took no part, is the program's. Work is counted in multiplications, so the outcome is
 * reproducible.
 */
public final class Reconstruction {
  private static final int MAX_VARIABLES = 4;
  private static final int MAX_PRIMES = 16;

  /** A smaller formula is left as it reads. */
  private static final int MIN_OPERATIONS = 12;

  /** The budget grows with the program, as the gain does, up to about a tenth of a second. */
  private static final long WORK_PER_OPERATION = 20_000;

  private static final long MAX_WORK = 20_000_000;

  /** A program too large to be sampled this often within the budget is not tried at all. */
  private static final long MIN_SAMPLES = 400;

  /** The fit is within its budget for any fraction that could replace a smaller program. */
  private static final int MIN_EXPANDED_OPERATIONS = 200;

  /** An expansion is sure to gain, so it may take about as long as the elimination did. */
  private static final long EXPANSION_WORK_PER_OPERATION = 5_000;

  private static final long MAX_EXPANSION_WORK = 750_000_000;

  private final Program program;
  private final int[] variables;
  private final long sampleCost;
  private long budget;

  private Reconstruction(Program program, int[] variables) {
    this.program = program;
    this.variables = variables;
    sampleCost = Sampler.cost(program);
    budget = Math.min(MAX_WORK, WORK_PER_OPERATION * program.operations());
  }

  /** The fraction in Horner's form, if one is found within budget and is smaller. */
  public static Optional<Program> smaller(Program program, int threads, Monitor monitor) {
    BitSet used = program.usedParameters();
    if (!program.isExact()
        || program.operations() < MIN_OPERATIONS
        || used.cardinality() > MAX_VARIABLES) {
      return Optional.empty();
    }
    Optional<Program> found = multipliedOut(program, threads, monitor);
    if (found.isEmpty() && MIN_SAMPLES * Sampler.cost(program) <= MAX_WORK) {
      found = new Reconstruction(program, used.stream().toArray()).run();
    }
    return found.filter(fraction -> fraction.operations() < program.operations());
  }

  /** A term takes two operations in Horner's form, so the degrees alone promise the gain. */
  private static Optional<Program> multipliedOut(Program program, int threads, Monitor monitor) {
    int operations = program.operations();
    if (operations < MIN_EXPANDED_OPERATIONS) {
      return Optional.empty();
    }
    long budget = Math.min(MAX_EXPANSION_WORK, EXPANSION_WORK_PER_OPERATION * operations);
    return Expander.within(program, operations / 2, budget)
        .flatMap(expander -> expander.fraction(threads, monitor))
        .map(fraction -> horner(fraction, program.parameters()));
  }

  /** A short denominator goes into the coefficients, but a long one is written only once. */
  private static Program horner(Fraction fraction, List<String> parameters) {
    Circuit circuit = new Circuit(parameters, false);
    Rational denominator = fraction.denominator().terms().get(0).coefficient();
    if (denominator.bits() > Long.SIZE) {
      return new Program(circuit, fraction.horner(circuit));
    }
    List<Polynomial.Term> terms = new ArrayList<>();
    for (Polynomial.Term term : fraction.numerator().terms()) {
      terms.add(new Polynomial.Term(term.coefficient().divide(denominator), term.exponents()));
    }
    return new Program(
        circuit, new Polynomial(fraction.numerator().variables(), terms).horner(circuit));
  }

  private Optional<Program> run() {
    Sampler sampler = new Sampler(program, variables, PrimeField.SECOND);
    int[] topDegrees = new int[variables.length];
    int[] bottomDegrees = new int[variables.length];
    double topSize = 1;
    double bottomSize = 1;
    for (int v = 0; v < variables.length; v++) {
      Ansatz line = alongOneVariable(sampler, v);
      if (line == null) {
        return Optional.empty();
      }
      topDegrees[v] = line.top().isEmpty() ? 0 : line.top().get(line.top().size() - 1)[v];
      bottomDegrees[v] = line.bottom().get(line.bottom().size() - 1)[v];
      topSize *= topDegrees[v] + 1;
      bottomSize *= bottomDegrees[v] + 1;
    }
    if (Math.pow(topSize + bottomSize, 3) / 3 > budget) {
      return Optional.empty();
    }
    Ansatz dense = new Ansatz(Ansatz.box(topDegrees), Ansatz.box(bottomDegrees));
    long[] coefficients = fit(dense, sampler, new long[variables.length]);
    return coefficients.length == 0 || dense.support(coefficients).size() > program.operations()
        ? Optional.empty()
        : lift(dense.support(coefficients));
  }

  /** The monomials in one variable when the others are held still, trying ever higher degrees. */
  private @Nullable Ansatz alongOneVariable(Sampler sampler, int variable) {
    long[] fixed = new long[variables.length];
    Arrays.setAll(fixed, v -> v == variable ? 0 : sampler.field().sample(100 + v));
    for (int degree = 2; budget > 0; degree *= 2) {
      int[] degrees = new int[variables.length];
      degrees[variable] = degree;
      Ansatz line = new Ansatz(Ansatz.box(degrees), Ansatz.box(degrees));
      long[] coefficients = fit(line, sampler, fixed);
      if (coefficients.length > 0) {
        return line.support(coefficients);
      }
      // A large program must show a low degree early, or there is no budget left for the fit.
      budget = 16L * degree * sampleCost > budget ? 0 : budget;
    }
    return null;
  }

  private long[] fit(Ansatz ansatz, Sampler sampler, long[] fixed) {
    budget -= ansatz.cost() + (ansatz.size() + 1) * sampleCost;
    return budget < 0 ? new long[0] : ansatz.fit(sampler, fixed);
  }

  private Optional<Program> lift(Ansatz ansatz) {
    Circuit reference = new Circuit(program.parameters(), false);
    long expected = reference.fingerprint(program.copyTo(reference)[0]);
    BigInteger[] residues = new BigInteger[ansatz.size()];
    Arrays.fill(residues, BigInteger.ZERO);
    BigInteger modulus = BigInteger.ONE;
    PrimeField field = PrimeField.SECOND;
    for (int round = 0; round < MAX_PRIMES; round++, field = PrimeField.random()) {
      long[] coefficients =
          fit(ansatz, new Sampler(program, variables, field), new long[variables.length]);
      if (coefficients.length == 0) {
        break;
      }
      BigInteger inverse = modulus.modInverse(field.modulus());
      for (int c = 0; c < residues.length; c++) {
        BigInteger step =
            BigInteger.valueOf(field.residue(coefficients[c]))
                .subtract(residues[c])
                .multiply(inverse)
                .mod(field.modulus());
        residues[c] = residues[c].add(modulus.multiply(step));
      }
      modulus = modulus.multiply(field.modulus());
      Circuit circuit = reference.sibling();
      Polynomial bottom = polynomial(ansatz.bottom(), residues, ansatz.top().size(), modulus);
      int root =
          new Fraction(polynomial(ansatz.top(), residues, 0, modulus), bottom).horner(circuit);
      if (circuit.fingerprint(root) == expected) {
        return Optional.of(new Program(circuit, root));
      }
    }
    return Optional.empty();
  }

  private Polynomial polynomial(
      List<int[]> monomials, BigInteger[] residues, int offset, BigInteger modulus) {
    List<Polynomial.Term> terms = new ArrayList<>();
    for (int c = 0; c < monomials.size(); c++) {
      terms.add(
          new Polynomial.Term(smallFraction(residues[offset + c], modulus), monomials.get(c)));
    }
    return new Polynomial(variables, terms);
  }

  /** The fraction with the given residue whose numerator is below the root of the modulus. */
  private static Rational smallFraction(BigInteger residue, BigInteger modulus) {
    BigInteger[] previous = {modulus, BigInteger.ZERO};
    BigInteger[] current = {residue, BigInteger.ONE};
    while (2 * current[0].bitLength() >= modulus.bitLength()) {
      BigInteger[] division = previous[0].divideAndRemainder(current[0]);
      BigInteger[] next = {division[1], previous[1].subtract(division[0].multiply(current[1]))};
      previous = current;
      current = next;
    }
    return Rational.of(current[0], current[1]);
  }
}
