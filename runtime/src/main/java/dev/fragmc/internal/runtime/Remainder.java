package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Queries;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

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
    if (!hasZero(weights)) {
      chain = new Chain(matrix, model.chain().isContinuous());
      initial = model.initial();
      kept = new int[matrix.rows()];
      Arrays.setAll(kept, state -> state);
      return;
    }
    kept = reached(matrix, model.initial()).stream().toArray();
    chain = new Chain(select(matrix, kept), model.chain().isContinuous());
    initial = ((Column.Subset) new Column.Subset(model.initial()).select(kept)).members();
  }

  private static boolean hasZero(int[] weights) {
    for (int weight : weights) {
      if (weight == Circuit.ZERO) {
        return true;
      }
    }
    return false;
  }

  /** The states that paths reach by weights other than zero. */
  private static BitSet reached(Matrix matrix, BitSet from) {
    BitSet reached = (BitSet) from.clone();
    int[] queue = Arrays.copyOf(from.stream().toArray(), matrix.rows());
    int size = from.cardinality();
    for (int next = 0; next < size; next++) {
      for (int e = matrix.start(queue[next]); e < matrix.end(queue[next]); e++) {
        if (matrix.weight(e) != Circuit.ZERO && !reached.get(matrix.target(e))) {
          reached.set(matrix.target(e));
          queue[size++] = matrix.target(e);
        }
      }
    }
    return reached;
  }

  /**
   * The given rows, renumbered and without zeros. A state left with no way out gets a self-loop.
   */
  private Matrix select(Matrix matrix, int[] rows) {
    int[] numbers = new int[matrix.rows()];
    for (int i = 0; i < rows.length; i++) {
      numbers[rows[i]] = i;
    }
    Matrix.Builder builder = new Matrix.Builder(target);
    for (int i = 0; i < rows.length; i++) {
      boolean moves = false;
      for (int e = matrix.start(rows[i]); e < matrix.end(rows[i]); e++) {
        moves |= matrix.weight(e) != Circuit.ZERO;
        builder.add(numbers[matrix.target(e)], matrix.weight(e));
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
