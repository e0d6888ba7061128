package dev.fragmc.internal.language.listed;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.CodeCompiler;
import dev.fragmc.internal.language.explore.Rows;
import dev.fragmc.internal.language.explore.StateGenerator;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import java.util.List;

/** A listed chain whose values are bound; {@code values} has the term of each in its pool. */
record ListedModel(
    ListedChain chain,
    Term[] values,
    List<String> parameters,
    List<TypedModel.Variable> variables,
    List<TypedModel.Rewards> rewards)
    implements TypedModel {
  @Override
  public boolean continuous() {
    return chain.continuous();
  }

  @Override
  public Place place() {
    return chain.place();
  }

  @Override
  public StateGenerator generator(CodeCompiler compiler, Rows rows, Monitor monitor) {
    return new ListedGenerator(this, compiler.layout(), rows);
  }

  /**
   * What the file lists for a structure. Names may be empty, but each has a first item of its own.
   */
  @SuppressWarnings("ReferenceEquality")
  ListedRewards listed(TypedModel.Rewards structure) {
    int index = 0;
    while (rewards.get(index).items().get(0) != structure.items().get(0)) {
      index++;
    }
    return chain.rewards().get(index);
  }
}
