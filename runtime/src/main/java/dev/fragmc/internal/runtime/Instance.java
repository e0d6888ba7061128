package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Query;
import java.util.Arrays;
import java.util.List;

/** A parametric chain at one point. */
final class Instance {
  private final Circuit source;
  private final Point point;
  private final Circuit numbers;
  private final Remainder remainder;

  Instance(LabelledChain model, Point point, boolean mayRound) {
    this.point = point;
    source = model.circuit();
    numbers = new Circuit(List.of(), mayRound);
    Substitution exactly = this::exactly;
    remainder = new Remainder(model, numbers, exactly.of(model.chain().matrix().weights()));
  }

  /** The chain with the columns that a query reads. */
  LabelledChain labelledFor(Query query) {
    return remainder.labelledFor(query, this::exactly, this::rounded);
  }

  /** For the model's own expressions, so that no cancellation can hide a zero. */
  private int[] exactly(int[] nodes) {
    List<Rational> values = ExactEvaluation.of(program(nodes), point.exact());
    int[] images = new int[nodes.length];
    Arrays.setAll(
        images,
        i ->
            values.get(i).signum() == 0
                ? Circuit.ZERO
                : numbers.constant(new Constant(values.get(i), source.isExact(nodes[i]))));
    return images;
  }

  private int[] rounded(int[] nodes) {
    Program program = program(nodes);
    return program.operations() == 0
        ? exactly(nodes)
        : program.instantiate(
            numbers, Arrays.stream(point.exact()).mapToInt(numbers::constant).toArray());
  }

  private Program program(int[] nodes) {
    Program program = new Program(source, nodes);
    point.require(program.usedParameters());
    return program;
  }
}
