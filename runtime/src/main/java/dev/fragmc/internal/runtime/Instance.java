package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Accuracy;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Enclosures;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Query;
import java.util.List;
import java.util.stream.IntStream;

/** A parametric chain at one point. */
final class Instance {
  /** What may be spent on keeping formulae exact, in operations on words. */
  private static final long EXACT_WORK = 200_000;

  private static final long EXACT_WORK_PER_STEP = 4;

  private final Circuit source;
  private final Point point;
  private final Monitor monitor;
  private final Circuit numbers;
  private final Remainder remainder;

  Instance(LabelledChain model, Point point, Rounding rounding, Monitor monitor) {
    this.point = point;
    this.monitor = monitor;
    source = model.circuit();
    numbers = new Circuit(List.of(), rounding);
    Substitution exactly = this::exactly;
    remainder = new Remainder(model, numbers, exactly.of(model.chain().matrix().weights()));
  }

  /** The chain with the columns that a query reads. */
  LabelledChain labelledFor(Query query) {
    return remainder.labelledFor(query, this::exactly, this::rounded);
  }

  /** For the model's own expressions, so that no cancellation can hide a zero. */
  private int[] exactly(int[] nodes) {
    return nodesOf(ExactEvaluation.presumed(program(nodes), point.exact(), monitor));
  }

  private int[] nodesOf(List<Constant> values) {
    return values.stream()
        .mapToInt(value -> value.value().signum() == 0 ? Circuit.ZERO : numbers.constant(value))
        .toArray();
  }

  /**
   * For formulae that were worked out beforehand.
   *
   * @throws TooClose if they are of no use at this point
   */
  private int[] rounded(int[] nodes) {
    Program program = program(nodes);
    List<Constant> values =
        ExactEvaluation.outputsWithin(
                program, point.exact(), EXACT_WORK_PER_STEP * program.size() + EXACT_WORK)
            .orElseGet(() -> enclosed(program));
    if (!values.stream()
        .allMatch(value -> Accuracy.suffices(value, Math.max(Accuracy.TARGET, program.error())))) {
      throw new TooClose();
    }
    return nodesOf(values);
  }

  private List<Constant> enclosed(Program program) {
    Enclosures enclosures = new Enclosures(program);
    enclosures.evaluate(point.doubles());
    return IntStream.range(0, program.outputCount())
        .mapToObj(
            i ->
                program.isConstant(program.output(i))
                    ? program.constant(program.output(i))
                    : enclosures.output(i).toConstant())
        .toList();
  }

  private Program program(int[] nodes) {
    Program program = new Program(source, nodes);
    point.require(program.usedParameters());
    return program;
  }

  /** The state of the parametric chain that a state here is. */
  int original(int state) {
    return remainder.original(state);
  }
}
