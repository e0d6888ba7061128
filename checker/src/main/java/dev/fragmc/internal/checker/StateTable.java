package dev.fragmc.internal.checker;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.StateLayout;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.language.typed.TypedModel;
import dev.fragmc.internal.logic.Evaluator;
import dev.fragmc.internal.logic.context.Context;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.logic.context.ProblemSolver;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.paths.SteadyState;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Region;
import dev.fragmc.internal.runtime.StateReader;
import dev.fragmc.internal.runtime.Value;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Every state of a model in the order of its variables, with the value of each property in it. */
public final class StateTable {
  /** The heading of the long-run probabilities. */
  public static final String STEADY = "steady";

  /** A longer formula is of no use in a cell. */
  private static final int MAX_OPERATIONS = 500;

  /** These may have a value where an operand has none. */
  private static final Set<Operator> LAZY = Set.of(Operator.AND, Operator.OR, Operator.IF);

  /**
   * One property, or the steady state, by state of the lumped chain.
   *
   * @param cells a {@link Value} or the text of a formula; null in a state that cannot be reached,
   *     or from which a condition cannot be met
   * @param errorBound as for one value, the greatest of all
   */
  public record Series(
      String title,
      @Nullable Object[] cells,
      double errorBound,
      @Nullable FragmcException failure) {}

  private final BuiltModel model;
  private final @Nullable StateReader reader;
  private final Monitor monitor;
  private final int[] order;
  private final List<Series> series;

  /**
   * With no point, a value that depends on the parameters is a formula. A property that fails does
   * not stop the others. Call it through {@code Workers.onDeepStack}.
   */
  public StateTable(
      Specification specification,
      BuildOptions options,
      @Nullable Point given,
      boolean steady,
      Monitor monitor) {
    this.monitor = monitor;
    // States that are alike from now on may still be entered at different rates.
    BuildOptions whole = steady ? options.withoutLumping() : options;
    model = monitor.within(() -> new BuiltModel(specification, whole, Integer.MAX_VALUE, monitor));
    List<String> parameters = model.chain().circuit().parameters();
    Point point = given == null && parameters.isEmpty() ? Point.of(parameters, Map.of()) : given;
    if (point != null) {
      new Region(model.chain().circuit(), model.requirements()).preservesGraph(point);
    }
    reader =
        point == null
            ? null
            : new StateReader(model.chain(), point, options.exact(), options.numerics(), monitor);
    order = model.inOrder(IntStream.range(0, (int) model.size().states()).toArray());
    List<Optional<Question>> wanted =
        new ArrayList<>(model.questions().stream().map(Optional::of).toList());
    if (steady) {
      wanted.add(Optional.empty());
    }
    series = Turns.map(wanted, monitor, this::attempt, this::failed);
  }

  private static String titleOf(Optional<Question> question) {
    return question.map(one -> one.name().isEmpty() ? one.text() : one.name()).orElse(STEADY);
  }

  private Series failed(Optional<Question> question, FragmcException failure) {
    return new Series(titleOf(question), new Object[model.chain().states()], 0, failure);
  }

  private Series attempt(Optional<Question> question) {
    try {
      return reader == null ? formulae(question) : values(question, reader);
    } catch (PointNeeded e) {
      return failed(question, pointNeeded("there is no closed form, because " + e.getMessage()));
    } catch (TooClose e) {
      return failed(question, pointNeeded("rounded constants leave the formulae open"));
    } catch (ArithmeticException e) {
      return failed(question, Failures.undefined("the property has no value: " + e.getMessage()));
    } catch (FragmcException e) {
      return failed(question, e);
    }
  }

  private static FragmcException pointNeeded(String reason) {
    return Failures.unsupported(reason + "; give a point with --at");
  }

  /** Holds in the states from which the conditions that a value is made of can be met. */
  private static Query domainOf(Query query) {
    List<Query> conditions = new ArrayList<>();
    if (query instanceof Query.Measure measure && measure.kind().takesPaths()) {
      measure.operands().stream()
          .skip(measure.kind() == Query.Kind.PATH ? 1 : 2)
          .forEach(
              path -> conditions.add(new Query.Measure(Query.Kind.PATH, List.of(path), List.of())));
    } else if (query instanceof Query.Apply apply && !LAZY.contains(apply.operator())) {
      apply.operands().forEach(operand -> conditions.addAll(domainOf(operand).operands()));
    }
    return new Query.Apply(Operator.AND, conditions);
  }

  private static void requireSomeValue(@Nullable Object[] cells) {
    if (Arrays.stream(cells).allMatch(Objects::isNull)) {
      throw Failures.undefined("the condition after || has probability 0 in every state");
    }
  }

  private Series values(Optional<Question> question, StateReader there) {
    StateReader.Values found =
        question
            .map(one -> there.of(one.boundQuery(), domainOf(one.boundQuery()), one.truthValued()))
            .orElseGet(there::steady);
    if (model.options().exact()
        && Arrays.stream(found.values())
            .anyMatch(
                value -> value instanceof Value.Precise precise && !precise.number().exact())) {
      throw PointReader.notExact();
    }
    requireSomeValue(found.values());
    return new Series(titleOf(question), found.values(), found.errorBound(), null);
  }

  private Series formulae(Optional<Question> question) {
    LabelledChain chain = model.chain().inCopy();
    Circuit circuit = chain.circuit();
    Context context = new Context(chain, ProblemSolver.direct(monitor), monitor);
    Evaluator evaluator = new Evaluator(context);
    BitSet all = States.all(chain.states());
    BitSet domain =
        question.map(one -> evaluator.satisfying(domainOf(one.boundQuery()), all)).orElse(all);
    int[] nodes =
        context.settle(
            question.isEmpty()
                ? SteadyState.distribution(context)
                : evaluator.values(question.get().boundQuery(), domain));
    Program program =
        new Program(
            circuit, Arrays.stream(nodes).map(node -> Math.max(node, Circuit.ZERO)).toArray());
    if (model.options().exact() && !program.isExact()) {
      throw PointReader.notExact();
    }
    List<String> texts =
        EquationWriter.inline(program, MAX_OPERATIONS)
            .orElseThrow(() -> pointNeeded("the formulae are too long for a table"));
    boolean truthValued = question.map(Question::truthValued).orElse(false);
    @Nullable Object[] cells = new Object[nodes.length];
    domain.stream()
        .forEach(
            state ->
                cells[state] =
                    Infinities.isInfinite(nodes[state]) || circuit.isConstant(nodes[state])
                        ? Value.of(circuit, nodes[state], truthValued)
                        : texts.get(state));
    requireSomeValue(cells);
    return new Series(titleOf(question), cells, context.errorBoundOf(nodes), null);
  }

  public List<String> variables() {
    return model.layout().variables().stream().map(TypedModel.Variable::name).toList();
  }

  public List<Series> series() {
    return series;
  }

  public int rows() {
    return order.length;
  }

  /** The value of each variable in a row, as a Long or a Boolean. */
  public List<Object> state(int row) {
    StateLayout layout = model.layout();
    long[] packed = model.packedState(order[row]);
    List<Object> values = new ArrayList<>();
    for (int variable = 0; variable < layout.variables().size(); variable++) {
      long value = layout.value(packed, variable);
      values.add(
          layout.variables().get(variable).type() == Type.BOOL
              ? Boolean.valueOf(value != 0)
              : (Object) value);
    }
    return values;
  }

  public @Nullable Object cell(int row, Series one) {
    return one.cells[model.blockOf(order[row])];
  }

  /** The rows as maps by heading, which hold numbers, truth values and the text of formulae. */
  public List<Map<String, Object>> asMaps() {
    List<String> variables = variables();
    return new AbstractList<>() {
      @Override
      public int size() {
        return rows();
      }

      @Override
      public Map<String, Object> get(int row) {
        Map<String, Object> map = new LinkedHashMap<>();
        Iterator<Object> state = state(row).iterator();
        variables.forEach(name -> map.put(name, state.next()));
        for (Series one : series) {
          Object cell = cell(row, one);
          String heading = one.title;
          while (map.containsKey(heading)) {
            heading += "_";
          }
          if (cell instanceof Value.Truth truth) {
            map.put(heading, truth.holds());
          } else if (cell != null) {
            map.put(heading, cell instanceof Value value ? (Object) value.toDouble() : cell);
          }
        }
        return map;
      }
    };
  }
}
