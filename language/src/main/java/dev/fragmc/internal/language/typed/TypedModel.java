package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A checked model with its modules flattened.
 *
 * @param synchronisations every way in which commands combine into a transition
 * @param initial the predicate of {@code init ... endinit}, if the model has one
 */
public record TypedModel(
    boolean continuous,
    List<String> parameters,
    List<Variable> variables,
    List<Rule> rules,
    List<Synchronisation> synchronisations,
    List<Rewards> rewards,
    @Nullable Term initial,
    Place place) {

  /** A state variable; a bool ranges over 0 and 1. */
  public record Variable(String name, Type type, long low, long high, long start) {}

  /** A command. Its {@code group} is shared by the commands of one module with one action. */
  public record Rule(int group, Term guard, List<Branch> branches, Place place) {}

  /** One outcome of a command. */
  public record Branch(Term weight, List<Assignment> assignments, Place place) {}

  /** One variable's new value. */
  public record Assignment(int variable, Term value, Place place) {}

  /** A transition made of one enabled command from each group; an empty action is none. */
  public record Synchronisation(String action, int[] groups) {}

  /** A reward structure. */
  public record Rewards(String name, List<RewardItem> items) {
    public boolean hasTransitionRewards() {
      return items.stream().anyMatch(item -> item.action() != null);
    }
  }

  /** A state reward or, with an action, a transition reward. */
  public record RewardItem(@Nullable String action, Term guard, Term value, Place place) {}
}
