package dev.fragmc.internal.language.commands;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.CodeCompiler;
import dev.fragmc.internal.language.explore.Rows;
import dev.fragmc.internal.language.explore.StateGenerator;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import dev.fragmc.internal.logic.paths.Rewards;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A model of guarded commands, with its modules flattened.
 *
 * <p>With n variables, the reward of a step reads a variable's old value by its index v, its new
 * one by n+v, and transient variable t by 2n+t.
 *
 * @param synchronisations every way in which commands combine into a transition
 * @param initial the predicate of {@code init ... endinit}, if the model has one
 */
public record CommandModel(
    boolean continuous,
    List<String> parameters,
    List<Variable> variables,
    List<Transient> transients,
    List<Rule> rules,
    List<Synchronisation> synchronisations,
    List<Rewards> rewards,
    @Nullable Term initial,
    Place place)
    implements TypedModel {

  /**
   * A command. Its {@code group} is shared by the commands of one module with one action. With a
   * {@code rate}, the weights are probabilities that share it out.
   */
  public record Rule(
      int group, Term guard, @Nullable Term rate, List<Branch> branches, Place place) {}

  /** One outcome of a command. What it assigns to {@code transients} only rewards see. */
  public record Branch(
      Term weight, List<Assignment> assignments, List<Assignment> transients, Place place) {}

  /** A variable that is no part of the state, and its value on a step that does not assign it. */
  public record Transient(String name, Term start) {}

  /** One variable's new value. */
  public record Assignment(int variable, Term value, Place place) {}

  /** A transition made of one enabled command from each group; an empty action is none. */
  public record Synchronisation(String action, int[] groups) {}

  @Override
  public StateGenerator generator(CodeCompiler compiler, Rows rows, Monitor monitor) {
    return new CommandGenerator(this, compiler, rows, monitor);
  }
}
