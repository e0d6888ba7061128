package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.AbstractList;
import java.util.RandomAccess;

/**
 * A problem's rows, with an auxiliary state on each transition that leaves a fragment from a state
 * that also stays in it. It is a view: a row is made when it is asked for.
 */
final class DivertedRows extends AbstractList<Row> implements RandomAccess {
  private final Problem problem;
  private final int[] inputs;

  /** The first auxiliary state of each state, or 0 if it has none. */
  private final int[] firstAuxiliary;

  private final IntArrayList auxiliaryTargets = new IntArrayList();

  /** {@code inputs} has the input of each state's fragment. */
  DivertedRows(Problem problem, int[] inputs) {
    this.problem = problem;
    this.inputs = inputs;
    firstAuxiliary = new int[inputs.length];
  }

  /** The fragment of these states, in which each is inner or an output. */
  Fragment close(int[] states) {
    Matrix rows = problem.rows();
    IntArrayList outputs = new IntArrayList();
    int first = size();
    int diverted = 0;
    for (int state : states) {
      int before = auxiliaryTargets.size();
      for (int e = rows.start(state); e < rows.end(state); e++) {
        if (leaves(rows.target(e))) {
          auxiliaryTargets.add(rows.target(e));
        }
      }
      int leaving = auxiliaryTargets.size() - before;
      if (leaving == rows.end(state) - rows.start(state)) {
        outputs.add(state);
        auxiliaryTargets.size(before);
      } else if (leaving > 0) {
        firstAuxiliary[state] = size() - leaving;
        diverted++;
      }
    }
    int[] auxiliary = new int[size() - first];
    for (int i = 0; i < auxiliary.length; i++) {
      auxiliary[i] = first + i;
    }
    return new Fragment(states, auxiliary, outputs.toIntArray(), IntArrays.EMPTY_ARRAY, diverted);
  }

  private boolean leaves(int target) {
    return target >= inputs.length || inputs[target] == target;
  }

  @Override
  public int size() {
    return problem.states() + problem.exits() + auxiliaryTargets.size();
  }

  @Override
  public Row get(int state) {
    if (state >= problem.states()) {
      int auxiliary = state - problem.states() - problem.exits();
      return auxiliary < 0 ? Row.EXIT : Row.auxiliary(auxiliaryTargets.getInt(auxiliary));
    }
    Row row = Row.of(problem, state);
    int[] targets = row.targets();
    for (int i = 0, next = firstAuxiliary[state]; next > 0 && i < targets.length; i++) {
      targets[i] = leaves(targets[i]) ? next++ : targets[i];
    }
    return row;
  }
}
