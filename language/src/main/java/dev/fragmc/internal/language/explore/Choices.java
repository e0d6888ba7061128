package dev.fragmc.internal.language.explore;

import dev.fragmc.internal.language.typed.TypedModel;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Lists a state's choices: the combinations of enabled commands that move together. One per thread.
 */
final class Choices {
  private final CompiledModel model;
  private final TypedModel.Synchronisation[][] ledBy;
  private final int[] enabled;
  private final int[] firstInGroup;
  private final int[] nextInGroup;
  private final int[] cursor;
  private final List<String> actions = new ArrayList<>();
  private final IntArrayList rules = new IntArrayList();
  private final IntArrayList ends = new IntArrayList();

  Choices(CompiledModel model) {
    this.model = model;
    ledBy = model.synchronisationsByLeader();
    enabled = new int[model.model().rules().size()];
    nextInGroup = new int[enabled.length];
    firstInGroup = new int[ledBy.length];
    cursor = new int[ledBy.length];
    Arrays.fill(firstInGroup, -1);
  }

  /** Finds the choices of a state, and counts them. */
  int list(long[] state) {
    actions.clear();
    rules.clear();
    ends.clear();
    int count = model.guards().find(state, enabled);
    for (int i = count - 1; i >= 0; i--) {
      int group = model.groupOf(enabled[i]);
      nextInGroup[enabled[i]] = firstInGroup[group];
      firstInGroup[group] = enabled[i];
    }
    for (int i = 0; i < count; i++) {
      for (TypedModel.Synchronisation synchronisation : ledBy[model.groupOf(enabled[i])]) {
        combine(enabled[i], synchronisation);
      }
    }
    for (int i = 0; i < count; i++) {
      firstInGroup[model.groupOf(enabled[i])] = -1;
    }
    return ends.size();
  }

  /** Adds every combination of the leading command with one enabled command of each other group. */
  private void combine(int leader, TypedModel.Synchronisation synchronisation) {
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
