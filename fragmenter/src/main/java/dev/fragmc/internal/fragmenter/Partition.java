package dev.fragmc.internal.fragmenter;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Problem;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * A problem's states divided into fragments, and its chain as restructured for them (Algorithm 1).
 * The problem's exits are the states that the property keeps apart.
 */
public final class Partition {
  private final WorkingChain chain;
  private final List<Fragment> fragments = new ArrayList<>();
  private final int[] fragmentOf;

  /** Partitions a problem into fragments of about {@code alpha} states, and at most twice that. */
  public Partition(Problem problem, int alpha, StartRule rule, Monitor monitor) {
    this(problem, alpha, rule, false, monitor);
  }

  /**
   * Pairs states up by restructuring wherever it is sound, whatever it costs. For chains with no
   * natural fragments.
   */
  public static Partition insistent(Problem problem, Monitor monitor) {
    return new Partition(problem, 1, StartRule.FIRST, true, monitor);
  }

  private Partition(
      Problem problem, int alpha, StartRule rule, boolean insistent, Monitor monitor) {
    chain = new WorkingChain(problem);
    BitSet placed = new BitSet();
    int done = 0;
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
    fragments.sort(Comparator.comparingInt(Fragment::input));
    fragmentOf = new int[problem.states()];
    for (int index = 0; index < fragments.size(); index++) {
      for (int state : fragments.get(index).states()) {
        fragmentOf[state] = index;
      }
    }
  }

  public Problem problem() {
    return chain.problem();
  }

  /** Every fragment, one-state fragments too. The first holds the initial state. */
  public List<Fragment> fragments() {
    return Collections.unmodifiableList(fragments);
  }

  /** The index of the fragment that holds one of the problem's own states. */
  public int fragmentOf(int state) {
    return fragmentOf[state];
  }

  /** Where a state, an auxiliary one too, leads in the restructured chain. Do not change it. */
  public int[] successors(int state) {
    return chain.successors(state);
  }

  /** The weights that go with {@link #successors}. */
  public int[] weights(int state) {
    return chain.row(state).weights();
  }

  public int reward(int state) {
    return chain.row(state).reward();
  }

  public boolean isLooping(int state) {
    return chain.row(state).looping();
  }

  /** The state itself or, for an auxiliary state, the one that it leads to. */
  public int pastAuxiliary(int state) {
    return chain.isAuxiliary(state) ? chain.successors(state)[0] : state;
  }
}
