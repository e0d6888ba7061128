package dev.fragmc.internal.runtime;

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

/** A parametric chain at one point. */
final class Instance {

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
    return nodesOf(Enclosures.accurate(program(nodes), point.doubles(), point.exact(), monitor));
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
