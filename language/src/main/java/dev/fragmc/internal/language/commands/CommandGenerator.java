package dev.fragmc.internal.language.commands;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.reconstruction.Expander;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.CodeCompiler;
import dev.fragmc.internal.language.explore.Rows;
import dev.fragmc.internal.language.explore.StateGenerator;
import dev.fragmc.internal.language.explore.StateLayout;
import dev.fragmc.internal.language.typed.Observable;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/** The commands of a model, compiled. What is here is shared by all threads. */
final class CommandGenerator implements StateGenerator {
  private final CommandModel model;
  private final CodeCompiler compiler;
  private final Monitor monitor;
  private final Guards guards;
  private final Update[][] updates;
  private final Weights weights;
  private final int[] groupOf;
  private final CommandModel.Synchronisation[][] ledBy;
  private final boolean mayConflict;

  CommandGenerator(CommandModel model, CodeCompiler compiler, Rows rows, Monitor monitor) {
    this.model = model;
    this.compiler = compiler;
    this.monitor = monitor;
    weights = new Weights(model, compiler.layout(), rows, monitor);
    updates = new Update[model.rules().size()][];
    groupOf = new int[updates.length];
    List<Term> guardTerms = new ArrayList<>();
    List<BitSet> written = new ArrayList<>();
    for (int r = 0; r < updates.length; r++) {
      monitor.check();
      CommandModel.Rule rule = model.rules().get(r);
      guardTerms.add(rule.guard());
      groupOf[r] = rule.group();
      while (written.size() <= rule.group()) {
        written.add(new BitSet());
      }
      updates[r] = new Update[rule.branches().size()];
      for (int b = 0; b < updates[r].length; b++) {
        updates[r][b] = new Update(rule.branches().get(b).assignments(), compiler);
        for (CommandModel.Assignment assignment : updates[r][b].assignments()) {
          written.get(rule.group()).set(assignment.variable());
        }
      }
    }
    guards = Guards.of(guardTerms, compiler, monitor);
    ledBy = byLeader(model.synchronisations(), written.size());
    mayConflict = overlap(model.synchronisations(), written);
  }

  private static CommandModel.Synchronisation[][] byLeader(
      List<CommandModel.Synchronisation> all, int groups) {
    int[] counts = new int[groups];
    for (CommandModel.Synchronisation synchronisation : all) {
      counts[synchronisation.groups()[0]]++;
    }
    CommandModel.Synchronisation[][] table = new CommandModel.Synchronisation[groups][];
    for (int group = 0; group < groups; group++) {
      table[group] = new CommandModel.Synchronisation[counts[group]];
    }
    for (CommandModel.Synchronisation synchronisation : all) {
      int leader = synchronisation.groups()[0];
      table[leader][table[leader].length - counts[leader]--] = synchronisation;
    }
    return table;
  }

  private static boolean overlap(List<CommandModel.Synchronisation> all, List<BitSet> written) {
    for (CommandModel.Synchronisation synchronisation : all) {
      BitSet seen = new BitSet();
      for (int group : synchronisation.groups()) {
        if (seen.intersects(written.get(group))) {
          return true;
        }
        seen.or(written.get(group));
      }
    }
    return false;
  }

  @Override
  public void initialStates(Consumer<long[]> sink) {
    InitialStates.enumerate(model, compiler, monitor, sink);
  }

  @Override
  public Expander newExpander() {
    return new CommandExpander(this, monitor);
  }

  @Override
  public ToIntFunction<long[]> rewards(Observable.Earnings earnings) {
    Optional<TypedModel.RewardItem> item = OutcomeRewards.itemOf(earnings.structure());
    if (item.isEmpty() || !earnings.withTransitions()) {
      return new RewardReader(this, earnings, monitor)::reward;
    }
    ToIntFunction<long[]> own = rewards(new Observable.Earnings(earnings.structure(), false));
    OutcomeRewards steps = new OutcomeRewards(this, item.get(), monitor);
    return state -> {
      int sum = weights.circuit().add(own.applyAsInt(state), steps.mean(state));
      return weights.circuit().isZero(sum) ? Circuit.ZERO : sum;
    };
  }

  @Override
  public StepRewards stepRewards(TypedModel.Rewards structure) {
    CommandExpander expander = new CommandExpander(this, monitor);
    Optional<TypedModel.RewardItem> item = OutcomeRewards.itemOf(structure);
    if (item.isPresent()) {
      OutcomeRewards steps = new OutcomeRewards(this, item.get(), monitor);
      return (state, out, rewards) -> {
        expander.expand(state, out, true);
        steps.list(state, rewards);
      };
    }
    RewardReader reader = new RewardReader(this, new Observable.Earnings(structure, true), monitor);
    return (state, out, rewards) ->
        expander.expand(
            state,
            out,
            action -> {
              // A choice whose weights are all zero earns nothing, and its reward need have no
              // value.
              int reward =
                  rewards.size() < out.size() ? reader.ofAction(action, state) : Circuit.ZERO;
              while (rewards.size() < out.size()) {
                rewards.add(reward);
              }
            });
  }

  CommandModel model() {
    return model;
  }

  StateLayout layout() {
    return compiler.layout();
  }

  CodeCompiler compiler() {
    return compiler;
  }

  Guards guards() {
    return guards;
  }

  Weights weights() {
    return weights;
  }

  Update[] updates(int rule) {
    return updates[rule];
  }

  int groupOf(int rule) {
    return groupOf[rule];
  }

  /** For each group, the synchronisations that have it as their first. */
  CommandModel.Synchronisation[][] synchronisationsByLeader() {
    return ledBy;
  }

  /** Whether two commands of one synchronisation write the same variable, which is a global. */
  boolean mayConflict() {
    return mayConflict;
  }
}
