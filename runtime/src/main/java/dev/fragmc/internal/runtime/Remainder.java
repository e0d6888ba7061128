package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** A chain under a substitution, without the transitions and states that vanish by it. */
final class Remainder {
  private final LabelledChain model;
  private final Circuit target;
  private final Chain chain;
  private final BitSet initial;
  private final int[] kept;

  /** The {@code weights} are nodes of {@code target}, one for each transition of the model. */
  Remainder(LabelledChain model, Circuit target, int[] weights) {
    this.model = model;
    this.target = target;
    Matrix matrix = model.chain().matrix().withWeights(weights);
    if (Arrays.stream(weights).noneMatch(weight -> weight == Circuit.ZERO)) {
      chain = new Chain(matrix, model.chain().isContinuous());
      initial = model.initial();
      kept = IntStream.range(0, matrix.rows()).toArray();
      return;
    }
    BitSet everywhere = States.all(matrix.rows());
    Matrix positive = select(matrix, everywhere.stream().toArray());
    kept = positive.reachable(model.initial(), everywhere).stream().toArray();
    chain = new Chain(select(positive, kept), model.chain().isContinuous());
    initial = ((Column.Subset) new Column.Subset(model.initial()).select(kept)).members();
  }

  /**
   * The given rows, renumbered and without zeros. A state left with no way out gets a self-loop.
   */
  private Matrix select(Matrix matrix, int[] rows) {
    Matrix.Builder builder = new Matrix.Builder(target);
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

  /**
   * The chain with the columns that a query reads, in a circuit of its own. The other columns are
   * left blank, as their parameters may have no values.
   */
  LabelledChain labelledFor(Query query, Substitution ofAtoms, Substitution ofPrecomputed) {
    List<Column> columns =
        new ArrayList<>(
            Collections.nCopies(model.columns().size(), new Column.Uniform(Circuit.ZERO)));
    Queries.visit(
        query,
        part -> {
          if (part instanceof Query.Atom atom) {
            columns.set(atom.column(), ofAtoms.of(column(atom.column()), kept.length));
          } else if (part instanceof Query.Precomputed known) {
            columns.set(known.column(), ofPrecomputed.of(column(known.column()), kept.length));
          }
        });
    return new LabelledChain(target.copy(), chain, initial, columns);
  }

  private Column column(int index) {
    Column column = model.columns().get(index);
    return kept.length == model.states() ? column : column.select(kept);
  }

  /** The state of the whole chain that a state here is. */
  int original(int state) {
    return kept[state];
  }
}
