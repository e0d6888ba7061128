package dev.fragmc.internal.logic;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.DenseSolver;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.States;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** LTL and conditions on random chains, as formulae evaluated at a point, in exact arithmetic. */
class PathFormulaTest {
  private static final int SETS = 3;
  private static final int ALL = SETS;
  private static final int REWARDS = ALL + 1;
  private static final int NUMBERS = REWARDS + 1;

  /** A random formula, built both as a query and in the reference. */
  private record Both(Query query, int reference) {}

  private static final class Subject {
    final RandomChain chain;
    final Random random;
    final List<BitSet> sets = new ArrayList<>();
    final SplitChain reference;
    final int from;
    int operatorsLeft = 4;

    Subject(long seed, boolean continuous) {
      chain = RandomChain.of(seed, 6, continuous);
      random = new Random(seed);
      for (int set = 0; set < SETS; set++) {
        sets.add(BitSet.valueOf(new long[] {random.nextInt(1 << chain.states())}));
      }
      sets.add(States.all(chain.states()));
      from = random.nextInt(chain.states());
      reference = new SplitChain(chain.dense(), from, sets);
    }

    Both formula(int depth) {
      int kind = depth == 0 || operatorsLeft <= 0 ? -1 : random.nextInt(9);
      operatorsLeft -= kind > 2 ? 1 : 0;
      return switch (kind) {
        case -1 -> atom(random.nextInt(SETS));
        case 0 -> not(formula(depth));
        case 1 -> and(formula(depth - 1), formula(depth - 1));
        case 2 -> not(and(not(formula(depth - 1)), not(formula(depth - 1))));
        case 3 -> {
          Both operand = formula(depth - 1);
          yield new Both(path(Query.Connective.NEXT, operand), reference.next(operand.reference));
        }
        case 4 -> until(atom(ALL), formula(depth - 1));
        case 5 -> not(until(atom(ALL), not(formula(depth - 1))));
        case 6 -> not(until(formula(depth - 1), formula(depth - 1)));
        case 7 -> until(formula(depth - 1), formula(depth - 1));
        default -> bounded(formula(depth - 1), formula(depth - 1));
      };
    }

    Both atom(int set) {
      return new Both(new Query.Atom(set), set);
    }

    Both not(Both operand) {
      return new Both(path(Query.Connective.NOT, operand), reference.not(operand.reference));
    }

    Both and(Both left, Both right) {
      return new Both(
          path(Query.Connective.AND, left, right), reference.and(left.reference, right.reference));
    }

    Both until(Both stay, Both goal) {
      return new Both(
          path(Query.Connective.UNTIL, stay, goal),
          reference.until(stay.reference, goal.reference));
    }

    /** The reference spells the steps out with X. */
    Both bounded(Both stay, Both goal) {
      int first = random.nextInt(2);
      int last = first + random.nextInt(3);
      boolean endless = last == first + 2;
      int formula = endless ? reference.until(stay.reference, goal.reference) : goal.reference;
      for (int step = endless ? first - 1 : last - 1; step >= 0; step--) {
        formula = reference.and(stay.reference, reference.next(formula));
        formula = step >= first ? reference.or(goal.reference, formula) : formula;
      }
      Query.Bound bound =
          new Query.Bound(
              null,
              new Query.Atom(NUMBERS + first),
              false,
              endless ? null : new Query.Atom(NUMBERS + last),
              false);
      return new Both(
          new Query.Path(Query.Connective.UNTIL, List.of(stay.query, goal.query), List.of(bound)),
          formula);
    }

    /** The value, or nothing if it is infinite. */
    Optional<Rational> value(Query.Kind kind, Query... operands) {
      return value(new Query.Measure(kind, List.of(operands), List.of()));
    }

    Optional<Rational> value(Query query) {
      Circuit circuit = chain.circuit();
      List<Column> columns = new ArrayList<>();
      sets.forEach(set -> columns.add(new Column.Subset(set)));
      columns.add(new Column.Table(chain.rewards()));
      for (int number = 0; number < 3; number++) {
        columns.add(new Column.Uniform(circuit.constant(Rational.of(number))));
      }
      LabelledChain model = new LabelledChain(circuit, chain.chain(), States.of(from), columns);
      int node =
          new Evaluator(
                  new Context(model, ProblemSolver.direct(Monitor.silent()), Monitor.silent()))
              .initially(query, false);
      return Infinities.isInfinite(node) ? Optional.empty() : Optional.of(chain.valueOf(node));
    }
  }

  private static Query path(Query.Connective connective, Both... operands) {
    return new Query.Path(connective, Stream.of(operands).map(Both::query).toList(), List.of());
  }

  @Property(seed = "1", tries = 1500)
  void ltlAgreesWithSplittingTheChain(@ForAll long seed, @ForAll boolean continuous) {
    Subject subject = new Subject(seed, continuous);
    Both formula = subject.formula(4);
    Rational expected = subject.reference.probability(formula.reference);
    assertEquals(Optional.of(expected), subject.value(Query.Kind.PATH, formula.query));
    Query measure = new Query.Measure(Query.Kind.PATH, List.of(formula.query), List.of());
    assertEquals(
        Optional.of(expected.equals(Rational.ONE) ? Rational.ONE : Rational.ZERO),
        subject.value(
            new Query.Apply(Operator.AT_LEAST, List.of(measure, new Query.Atom(NUMBERS + 1)))));
  }

  @Property(seed = "2", tries = 400)
  void aConditionalProbabilityIsAQuotient(@ForAll long seed) {
    Subject subject = new Subject(seed, false);
    Both formula = subject.formula(2);
    Both condition = subject.formula(2);
    Rational given = subject.reference.probability(condition.reference);
    if (given.signum() == 0) {
      assertThrows(
          FragmcException.class,
          () -> subject.value(Query.Kind.PATH, formula.query, condition.query));
    } else {
      assertEquals(
          Optional.of(
              subject
                  .reference
                  .probability(subject.and(formula, condition).reference)
                  .divide(given)),
          subject.value(Query.Kind.PATH, formula.query, condition.query));
    }
  }

  /** The reference is a chain of two copies, in the second of which the first set has been seen. */
  @Property(seed = "3", tries = 400)
  void aRewardUnderAConditionIsThatOfTheReweightedChain(
      @ForAll long seed, @ForAll boolean continuous) {
    Subject subject = new Subject(seed, continuous);
    int count = subject.chain.states();
    BitSet seen = subject.sets.get(0);
    Rational[][] rates = subject.chain.dense();
    Rational[] chances = DenseSolver.until(rates, States.all(count), seen);
    Query[] operands = {
      new Query.Atom(REWARDS),
      subject.until(subject.atom(ALL), subject.atom(1)).query,
      subject.until(subject.atom(ALL), subject.atom(0)).query
    };
    if (chances[subject.from].signum() == 0) {
      assertThrows(FragmcException.class, () -> subject.value(Query.Kind.REWARD_ALONG, operands));
      return;
    }
    Rational[][] doubled = new Rational[2 * count][2 * count];
    Arrays.stream(doubled).forEach(row -> Arrays.fill(row, Rational.ZERO));
    Rational[] rewards = new Rational[2 * count];
    BitSet goal = new BitSet();
    // The start must be state 0, so the numbers are turned.
    int start = subject.from + (seen.get(subject.from) ? count : 0);
    IntUnaryOperator turned = state -> Math.floorMod(state - start, 2 * count);
    for (int source = 0; source < 2 * count; source++) {
      int state = source % count;
      boolean free = source >= count || chances[state].signum() == 0;
      for (int target = 0; target < count; target++) {
        doubled[turned.applyAsInt(source)][
                turned.applyAsInt(target + (free || seen.get(target) ? count : 0))] =
            free
                ? rates[state][target]
                : rates[state][target].multiply(chances[target]).divide(chances[state]);
      }
      rewards[turned.applyAsInt(source)] = subject.chain.rewardValues()[state];
      goal.set(turned.applyAsInt(source), subject.sets.get(1).get(state));
    }
    assertEquals(
        DenseSolver.reward(doubled, rewards, goal),
        subject.value(Query.Kind.REWARD_ALONG, operands));
  }

  @Property(seed = "4", tries = 200)
  void theRewardUntilAPlainFormulaIsTheUsualOne(@ForAll long seed, @ForAll boolean continuous) {
    Subject subject = new Subject(seed, continuous);
    Both eventually = subject.until(subject.atom(ALL), subject.atom(0));
    assertEquals(
        subject.value(Query.Kind.REWARD_UNTIL, new Query.Atom(REWARDS), new Query.Atom(0)),
        subject.value(
            Query.Kind.REWARD_ALONG,
            new Query.Atom(REWARDS),
            subject.until(subject.atom(ALL), eventually).query));
  }
}
