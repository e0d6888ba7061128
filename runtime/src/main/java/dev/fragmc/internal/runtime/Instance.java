package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.logic.Column;
import dev.fragmc.internal.logic.Infinities;
import dev.fragmc.internal.logic.LabelledChain;
import dev.fragmc.internal.logic.Queries;
import dev.fragmc.internal.logic.Query;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** A parametric chain at one point, without the transitions and states that vanish there. */
final class Instance {

  private final LabelledChain model;
  private final Point point;
  private final Circuit numbers;
  private final Chain chain;
  private final BitSet initial;
  private final int[] kept;

  Instance(LabelledChain model, Point point, boolean mayRound) {
    this.model = model;
    this.point = point;
    numbers = new Circuit(List.of(), mayRound);
    Matrix matrix = model.chain().matrix();
    int[] weights = evaluate(matrix.weights(), true);
    if (Arrays.stream(weights).noneMatch(weight -> weight == Circuit.ZERO)) {
      chain = new Chain(matrix.withWeights(weights), model.chain().isContinuous());
      initial = model.initial();
      kept = IntStream.range(0, matrix.rows()).toArray();
      return;
    }
    BitSet everywhere = States.all(matrix.rows());
    Matrix positive = select(matrix.withWeights(weights), everywhere.stream().toArray());
    kept = positive.reachable(model.initial(), everywhere).stream().toArray();
    chain = new Chain(select(positive, kept), model.chain().isContinuous());
    initial = ((Column.Subset) new Column.Subset(model.initial()).select(kept)).members();
  }

  /**
   * The given rows, renumbered and without zeros. A state left with no way out gets a self-loop.
   */
  private Matrix select(Matrix matrix, int[] rows) {
    Matrix.Builder builder = new Matrix.Builder(numbers);
    for (int i = 0; i < rows.length; i++) {
      boolean moves = false;
      for (int e = matrix.start(rows[i]); e < matrix.end(rows[i]); e++) {
        moves |= matrix.weight(e) != Circuit.ZERO;
        builder.add(Arrays.binarySearch(rows, matrix.target(e)), matrix.weight(e));
      }
      builder.add(i, moves ? Circuit.ZERO : Circuit.ONE);
      builder.endRow();
    }
    return builder.build();
  }

  /** The chain with the columns that a query reads; the others may lack parameters. */
  LabelledChain labelledFor(Query query) {
    List<Column> columns =
        new ArrayList<>(
            Collections.nCopies(model.columns().size(), new Column.Uniform(Circuit.ZERO)));
    Queries.visit(
        query,
        part -> {
          int index =
              part instanceof Query.Atom atom
                  ? atom.column()
                  : part instanceof Query.Precomputed known ? known.column() : -1;
          if (index >= 0) {
            columns.set(index, evaluate(model.columns().get(index), part instanceof Query.Atom));
          }
        });
    return new LabelledChain(numbers.copy(), chain, initial, columns);
  }

  private Column evaluate(Column column, boolean fromModel) {
    if (column instanceof Column.Uniform uniform) {
      return new Column.Uniform(evaluate(new int[] {uniform.node()}, fromModel)[0]);
    }
    Column selected = kept.length == model.states() ? column : column.select(kept);
    return selected instanceof Column.Table table
        ? new Column.Table(evaluate(table.nodes(), fromModel))
        : selected;
  }

  /** The model's own expressions are evaluated exactly, so that no cancellation can hide a zero. */
  private int[] evaluate(int[] nodes, boolean fromModel) {
    int[] distinct =
        States.of(Arrays.stream(nodes).filter(node -> node >= 0).toArray()).stream().toArray();
    Program program = new Program(model.circuit(), distinct);
    point.require(program.usedParameters());
    int[] images;
    if (fromModel || program.operations() == 0) {
      List<Rational> values = ExactEvaluation.of(program, point.exact());
      images = new int[distinct.length];
      Arrays.setAll(
          images,
          i ->
              values.get(i).signum() == 0
                  ? Circuit.ZERO
                  : numbers.constant(
                      new Constant(values.get(i), model.circuit().isExact(distinct[i]))));
    } else {
      images =
          program.instantiate(
              numbers, Arrays.stream(point.exact()).mapToInt(numbers::constant).toArray());
    }
    return Arrays.stream(nodes)
        .map(
            node ->
                Infinities.isInfinite(node) ? node : images[Arrays.binarySearch(distinct, node)])
        .toArray();
  }
}
