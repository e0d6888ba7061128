package dev.fragmc.internal.language.commands;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.CodeCompiler;
import dev.fragmc.internal.language.explore.Rows;
import dev.fragmc.internal.language.explore.StateGenerator;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A model of guarded commands, with its modules flattened.
 *
 * @param synchronisations every way in which commands combine into a transition
 * @param initial the predicate of {@code init ... endinit}, if the model has one
 */
public record CommandModel(
    boolean continuous,
    List<String> parameters,
    List<Variable> variables,
    List<Rule> rules,
    List<Synchronisation> synchronisations,
    List<Rewards> rewards,
    @Nullable Term initial,
    Place place)
    implements TypedModel {

  /** A command. Its {@code group} is shared by the commands of one module with one action. */
  public record Rule(int group, Term guard, List<Branch> branches, Place place) {}

  /** One outcome of a command. */
  public record Branch(Term weight, List<Assignment> assignments, Place place) {}

  /** One variable's new value. */
  public record Assignment(int variable, Term value, Place place) {}

  /** A transition made of one enabled command from each group; an empty action is none. */
  public record Synchronisation(String action, int[] groups) {}

  @Override
  public StateGenerator generator(CodeCompiler compiler, Rows rows, Monitor monitor) {
    return new CommandGenerator(this, compiler, rows, monitor);
  }
}
