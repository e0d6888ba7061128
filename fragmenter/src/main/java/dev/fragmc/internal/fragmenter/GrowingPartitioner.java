package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Problem;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;

/** Grows a {@link Candidate} from each state that no fragment holds yet (Algorithm 1). */
record GrowingPartitioner(int alpha, StartRule rule, boolean insistent) implements Partitioner {
  @Override
  public Partition partition(Problem problem, List<int[]> pinned, Monitor monitor) {
    WorkingChain chain = new WorkingChain(problem);
    List<Fragment> fragments = new ArrayList<>();
    BitSet placed = new BitSet();
    int done = 0;
    for (int[] states : pinned) {
      fragments.add(new Candidate(chain, placed, states[0], alpha, insistent).of(states));
      for (int state : states) {
        placed.set(state);
      }
      done += states.length;
    }
    for (int input : rule.order(chain)) {
      if (!placed.get(input)) {
        Fragment fragment = new Candidate(chain, placed, input, alpha, insistent).grow();
        for (int state : fragment.states()) {
          placed.set(state);
        }
        done += fragment.states().length;
        fragments.add(fragment);
        if (fragments.size() % 256 == 0) {
          monitor.progress(done, problem.states());
        }
      }
    }
    fragments.sort((one, other) -> Integer.compare(one.input(), other.input()));
    int[] owners = new int[problem.states()];
    for (int index = 0; index < fragments.size(); index++) {
      for (int state : fragments.get(index).states()) {
        owners[state] = index;
      }
    }
    return new Partition(problem, Collections.unmodifiableList(fragments), owners, chain.rows());
  }
}
