package dev.fragmc.internal.language.jani;

import dev.fragmc.internal.algebra.reconstruction.Expander;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.commands.CommandModel;
import dev.fragmc.internal.language.explore.Code;
import dev.fragmc.internal.language.explore.CodeCompiler;
import dev.fragmc.internal.language.explore.Rows;
import dev.fragmc.internal.language.explore.StateGenerator;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.typed.Observable;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import dev.fragmc.internal.logic.paths.Rewards;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/** A model that is at fault if it reaches a state that breaks one of its invariants. */
record CheckedModel(CommandModel commands, List<Invariant> invariants) implements TypedModel {
  /** A condition that has a value in every state. */
  record Invariant(Term condition, String fault, Place place) {}

  @Override
  public boolean continuous() {
    return commands.continuous();
  }

  @Override
  public List<String> parameters() {
    return commands.parameters();
  }

  @Override
  public List<Variable> variables() {
    return commands.variables();
  }

  @Override
  public List<Rewards> rewards() {
    return commands.rewards();
  }

  @Override
  public Place place() {
    return commands.place();
  }

  @Override
  public StateGenerator generator(CodeCompiler compiler, Rows rows, Monitor monitor) {
    StateGenerator inner = commands.generator(compiler, rows, monitor);
    List<Code> codes =
        invariants.stream().map(invariant -> compiler.compile(invariant.condition())).toList();
    return new StateGenerator() {
      @Override
      public void initialStates(Consumer<long[]> sink) {
        inner.initialStates(sink);
      }

      @Override
      public Expander newExpander() {
        Expander expander = inner.newExpander();
        return (state, out, mayCreate) -> {
          for (int i = 0; i < codes.size(); i++) {
            if (codes.get(i).run(state) == 0) {
              throw invariants
                  .get(i)
                  .place()
                  .error(
                      invariants.get(i).fault() + " in state " + compiler.layout().describe(state));
            }
          }
          return expander.expand(state, out, mayCreate);
        };
      }

      @Override
      public ToIntFunction<long[]> rewards(Observable.Earnings earnings) {
        return inner.rewards(earnings);
      }

      @Override
      public StepRewards stepRewards(Rewards structure) {
        return inner.stepRewards(structure);
      }
    };
  }
}
