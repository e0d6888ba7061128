package dev.fragmc.internal.language.explore;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.typed.Observable;
import dev.fragmc.internal.language.typed.TypedModel;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.Outcomes;
import dev.fragmc.internal.markov.Matrix;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToIntFunction;

/** Finds the states in which the reward of a step depends on the transition taken. */
final class OutcomeReader {
  private final StateSpace space;
  private final Matrix matrix;
  private final StateGenerator.StepRewards steps;
  private final ToIntFunction<long[]> ownRewards;
  private final Successors successors;
  private final long[] scratch;
  private final IntArrayList targets = new IntArrayList();
  private final IntArrayList weights = new IntArrayList();
  private final IntArrayList rewards = new IntArrayList();

  OutcomeReader(StateSpace space, TypedModel.Rewards structure) {
    this.space = space;
    matrix = space.chain().matrix();
    steps = space.model().generator().stepRewards(structure);
    ownRewards = space.model().generator().rewards(new Observable.Earnings(structure, false));
    successors = new Successors(space.model().layout().words());
    scratch = space.state(0);
  }

  /** The mean rewards, with the outcomes if there is any such state. */
  Column.Table added(Column.Table means, Monitor monitor) {
    int[] own = new int[matrix.rows()];
    int[] starts = new int[own.length + 1];
    long[] state = space.state(0);
    for (int index = 0; index < own.length; index++) {
      if (index % 256 == 0) {
        monitor.check();
      }
      if (means.at(index) != Column.UNDEFINED
          && addOutcomes(index, space.states().read(index, state))) {
        own[index] = ownRewards.applyAsInt(state);
      }
      starts[index + 1] = targets.size();
    }
    return targets.isEmpty()
        ? means
        : new Column.Table(
            means.nodes(),
            means.fault(),
            new Outcomes(
                own, starts, targets.toIntArray(), weights.toIntArray(), rewards.toIntArray()));
  }

  private boolean addOutcomes(int index, long[] state) {
    IntArrayList earned = new IntArrayList();
    successors.truncate(0);
    try {
      steps.list(state, successors, earned);
    } catch (FragmcException e) {
      // Exploration meets any such fault first, unless it stopped here, where no path goes on.
      if (e.kind() != FragmcException.Kind.INPUT || space.complete()) {
        throw e;
      }
      return false;
    }
    if (earned.intStream().allMatch(reward -> reward == earned.getInt(0))) {
      return false;
    }
    Map<LongList, Integer> row = new HashMap<>();
    for (int e = matrix.start(index); e < matrix.end(index); e++) {
      row.put(new LongArrayList(space.states().read(matrix.target(e), scratch)), matrix.target(e));
    }
    int[] found = new int[successors.size()];
    for (int i = 0; i < found.length; i++) {
      Integer target =
          row.get(new LongArrayList(successors.states(), successors.start(i), scratch.length));
      if (target == null) {
        // Exploration stopped at this state.
        return false;
      }
      found[i] = target;
    }
    for (int i = 0; i < found.length; i++) {
      targets.add(found[i]);
      weights.add(successors.weight(i));
    }
    rewards.addAll(earned);
    return true;
  }
}
