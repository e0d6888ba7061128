package dev.fragmc.internal.language.commands;

import dev.fragmc.internal.language.typed.NoValue;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * Lists a state's choices: the combinations of enabled commands that move together. One per thread.
 */
final class Choices {
  private final CommandGenerator model;
  private final CommandModel.Synchronisation[][] ledBy;
  private final int[] enabled;
  private final int[] firstInGroup;
  private final int[] nextInGroup;
  private final int[] cursor;
  private final List<String> actions = new ArrayList<>();
  private final IntArrayList rules = new IntArrayList();
  private final IntArrayList ends = new IntArrayList();

  Choices(CommandGenerator model) {
    this(model, model.synchronisationsByLeader());
  }

  /** Lists only the choices that have one of these actions. */
  static Choices with(Set<String> actions, CommandGenerator model) {
    CommandModel.Synchronisation[][] ledBy = model.synchronisationsByLeader().clone();
    for (int group = 0; group < ledBy.length; group++) {
      List<CommandModel.Synchronisation> kept = new ArrayList<>();
      for (CommandModel.Synchronisation synchronisation : ledBy[group]) {
        if (actions.contains(synchronisation.action())) {
          kept.add(synchronisation);
        }
      }
      ledBy[group] = kept.toArray(new CommandModel.Synchronisation[0]);
    }
    return new Choices(model, ledBy);
  }

  private Choices(CommandGenerator model, CommandModel.Synchronisation[][] ledBy) {
    this.model = model;
    this.ledBy = ledBy;
    enabled = new int[model.model().rules().size()];
    nextInGroup = new int[enabled.length];
    firstInGroup = new int[ledBy.length];
    cursor = new int[ledBy.length];
    Arrays.fill(firstInGroup, -1);
  }

  /** Finds the choices of a state, and counts them. */
  int list(long[] state) {
    try {
      return combineAll(model.guards().find(state, enabled, false));
    } catch (NoValue inSomeGuard) {
      // It cannot matter if a module that the command must move with is not ready.
      int count = combineAll(model.guards().find(state, enabled, true));
      rules.forEach(rule -> model.guards().requireValue(rule, state));
      return count;
    }
  }

  private int combineAll(int count) {
    actions.clear();
    rules.clear();
    ends.clear();
    for (int i = count - 1; i >= 0; i--) {
      int group = model.groupOf(enabled[i]);
      nextInGroup[enabled[i]] = firstInGroup[group];
      firstInGroup[group] = enabled[i];
    }
    for (int i = 0; i < count; i++) {
      for (CommandModel.Synchronisation synchronisation : ledBy[model.groupOf(enabled[i])]) {
        combine(enabled[i], synchronisation);
      }
    }
    for (int i = 0; i < count; i++) {
      firstInGroup[model.groupOf(enabled[i])] = -1;
    }
    return ends.size();
  }

  /** Adds every combination of the leading command with one enabled command of each other group. */
  private void combine(int leader, CommandModel.Synchronisation synchronisation) {
    int[] groups = synchronisation.groups();
    for (int g = 1; g < groups.length; g++) {
      cursor[g] = firstInGroup[groups[g]];
      if (cursor[g] < 0) {
        return;
      }
    }
    int carry;
    do {
      rules.add(leader);
      for (int g = 1; g < groups.length; g++) {
        rules.add(cursor[g]);
      }
      ends.add(rules.size());
      actions.add(synchronisation.action());
      for (carry = groups.length - 1; carry > 0 && nextInGroup[cursor[carry]] < 0; carry--) {
        cursor[carry] = firstInGroup[groups[carry]];
      }
      if (carry > 0) {
        cursor[carry] = nextInGroup[cursor[carry]];
      }
    } while (carry > 0);
  }

  String action(int choice) {
    return actions.get(choice);
  }

  /** A choice's commands are {@link #rule} of the positions from here up to {@link #end}. */
  int start(int choice) {
    return choice == 0 ? 0 : ends.getInt(choice - 1);
  }

  int end(int choice) {
    return ends.getInt(choice);
  }

  int rule(int position) {
    return rules.getInt(position);
  }
}
