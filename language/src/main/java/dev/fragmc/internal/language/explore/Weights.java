package dev.fragmc.internal.language.explore;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.typed.TypedModel;
import dev.fragmc.internal.logic.model.Requirement;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The probabilities or rates of commands as circuit nodes, each checked once. Any thread may look
 * one up, but only the exploring thread may create one, in the order of the states; so the circuit
 * does not depend on the number of threads.
 */
final class Weights {
  /** A node that does not exist yet, and that the caller may not create. */
  static final int MISSING = -1;

  private final TypedModel model;
  private final StateLayout layout;
  private final Circuit circuit;
  private final List<StateMemo<int[]>> distributions = new ArrayList<>();
  private final Map<Long, Integer> products = new ConcurrentHashMap<>();
  private final Map<Integer, Integer> shares = new ConcurrentHashMap<>();
  private final List<Requirement> requirements = new ArrayList<>();
  private final BitSet checkedWeights = new BitSet();
  private final BitSet checkedSums = new BitSet();

  Weights(TypedModel model, StateLayout layout, Circuit circuit) {
    this.model = model;
    this.layout = layout;
    this.circuit = circuit;
    for (TypedModel.Rule rule : model.rules()) {
      BitSet variables = new BitSet();
      for (TypedModel.Branch branch : rule.branches()) {
        variables.or(branch.weight().variables());
      }
      distributions.add(new StateMemo<>(layout, variables));
    }
  }

  List<Requirement> requirements() {
    return requirements;
  }

  /** The weight of each branch of a command, or null if missing. */
  int @Nullable [] distribution(int rule, long[] state, boolean mayCreate) {
    int[] known = distributions.get(rule).get(state);
    return known != null || !mayCreate
        ? known
        : distributions.get(rule).put(state, create(model.rules().get(rule), state));
  }

  int product(int a, int b, boolean mayCreate) {
    if (a == Circuit.ONE || b == Circuit.ONE) {
      return a + b - Circuit.ONE;
    }
    Long key = HashCommon.mix((long) a << 32 | b);
    return mayCreate
        ? products.computeIfAbsent(key, absent -> circuit.multiply(a, b))
        : products.getOrDefault(key, MISSING);
  }

  /** One over the number of choices. */
  int share(int choices, boolean mayCreate) {
    return mayCreate
        ? shares.computeIfAbsent(choices, absent -> circuit.constant(Rational.of(1, choices)))
        : shares.getOrDefault(choices, MISSING);
  }

  private int[] create(TypedModel.Rule rule, long[] state) {
    NodeBuilder builder = new NodeBuilder(circuit, layout, state);
    int[] nodes = new int[rule.branches().size()];
    for (int i = 0; i < nodes.length; i++) {
      int node = builder.node(rule.branches().get(i).weight());
      nodes[i] = circuit.isZero(node) ? Circuit.ZERO : node;
      checkWeight(nodes[i], rule.branches().get(i).place(), state);
    }
    if (!model.continuous()) {
      checkSum(nodes, rule.branches().get(0).place(), state);
    }
    return nodes;
  }

  private void checkWeight(int node, Place place, long[] state) {
    if (checkedWeights.get(node)) {
      return;
    }
    checkedWeights.set(node);
    if (!circuit.isConstant(node)) {
      requirements.add(
          new Requirement(
              model.continuous() ? Requirement.Kind.RATE : Requirement.Kind.PROBABILITY,
              node,
              place.toString(),
              place::lineText));
    } else if (circuit.constantAt(node).value().signum() < 0) {
      throw place.error(
          "the "
              + (model.continuous() ? "rate" : "probability")
              + " is "
              + circuit.constantAt(node)
              + " in state "
              + layout.describe(state)
              + ", but cannot be negative; change it, or guard the command so that it is not"
              + " enabled there");
    }
  }

  private void checkSum(int[] nodes, Place place, long[] state) {
    Constant fixed = Constant.ZERO;
    int open = Circuit.ZERO;
    for (int node : nodes) {
      if (circuit.isConstant(node)) {
        fixed = fixed.apply(Op.ADD, circuit.constantAt(node));
      } else {
        open = circuit.add(open, node);
      }
    }
    int sum = circuit.add(open, circuit.constant(fixed));
    boolean spent = open != Circuit.ZERO && fixed.value().compareTo(Rational.ONE) >= 0;
    if (!spent && (circuit.sameValue(sum, Circuit.ONE) || checkedSums.get(sum))) {
      return;
    }
    checkedSums.set(sum);
    Optional<Constant> always = constantValue(sum);
    if (always.isPresent() && !Requirement.isOne(always.get())) {
      throw place.error(
          "the probabilities sum to "
              + always.get()
              + ", not 1, in state "
              + layout.describe(state));
    }
    if (spent) {
      throw place.error(
          "the probabilities cannot sum to 1: the constant ones alone come to "
              + fixed
              + ", in state "
              + layout.describe(state));
    }
    if (always.isEmpty()) {
      requirements.add(
          new Requirement(Requirement.Kind.SUM, sum, place.toString(), place::lineText));
    }
  }

  /** A node's value, if that does not depend on the parameters even though it mentions them. */
  private Optional<Constant> constantValue(int node) {
    if (circuit.isConstant(node)) {
      return Optional.of(circuit.constantAt(node));
    }
    Program program = new Program(circuit, node);
    Rational[] point = new Rational[circuit.parameters().size()];
    SplittableRandom random = new SplittableRandom(node);
    program.usedParameters().stream()
        .forEach(index -> point[index] = Rational.of(1 + random.nextInt(1 << 20), 1_000_003));
    try {
      // The sampled value is the value everywhere exactly if it has the node's fingerprint.
      return ExactEvaluation.within(program, point, 100_000_000)
          .filter(value -> PrimeField.FIRST.of(value) == circuit.fingerprint(node))
          .map(value -> new Constant(value, program.isExact()));
    } catch (ArithmeticException sampledAPole) {
      return Optional.empty();
    }
  }
}
