package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Collects states under their inputs, for a partition that needs no state to be bypassed. */
final class Division {
  private static final int FREE = -1;

  private final Problem problem;
  private final int[] inputs;

  Division(Problem problem, List<int[]> pinned) {
    this.problem = problem;
    inputs = new int[problem.states()];
    Arrays.fill(inputs, FREE);
    for (int[] states : pinned) {
      for (int state : states) {
        inputs[state] = states[0];
      }
    }
  }

  boolean isPlaced(int state) {
    return inputs[state] != FREE;
  }

  void place(int state, int input) {
    inputs[state] = input;
  }

  /** The partition in which each state that was not placed stays alone. */
  Partition partition(Monitor monitor) {
    int[] sizes = new int[inputs.length];
    for (int state = 0; state < inputs.length; state++) {
      inputs[state] = isPlaced(state) ? inputs[state] : state;
      sizes[inputs[state]]++;
    }
    int[] owners = new int[inputs.length];
    List<int[]> members = new ArrayList<>();
    for (int state = 0; state < inputs.length; state++) {
      if (inputs[state] == state) {
        owners[state] = members.size();
        members.add(new int[sizes[state]]);
        members.get(owners[state])[0] = state;
      }
    }
    for (int state = inputs.length - 1; state >= 0; state--) {
      if (inputs[state] != state) {
        owners[state] = owners[inputs[state]];
        members.get(owners[state])[--sizes[inputs[state]]] = state;
      }
    }
    DivertedRows rows = new DivertedRows(problem, inputs);
    List<Fragment> fragments = new ArrayList<>(members.size());
    for (int[] states : members) {
      if (fragments.size() % 4096 == 0) {
        monitor.check();
      }
      fragments.add(states.length == 1 ? Fragment.single(states) : rows.close(states));
    }
    return new Partition(problem, Collections.unmodifiableList(fragments), owners, rows);
  }
}
