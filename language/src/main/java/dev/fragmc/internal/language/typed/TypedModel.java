package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.CodeCompiler;
import dev.fragmc.internal.language.explore.Rows;
import dev.fragmc.internal.language.explore.StateGenerator;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A checked model, in whatever format it was written. A state is a value for each variable, so a
 * format that lists its states has one variable for their number and a bool for each label.
 */
public interface TypedModel {
  boolean continuous();

  List<String> parameters();

  List<Variable> variables();

  List<Rewards> rewards();

  /** Where a fault of the model as a whole is reported. */
  Place place();

  /** What generates the states; it passes each row of weights through {@code rows}. */
  StateGenerator generator(CodeCompiler compiler, Rows rows, Monitor monitor);

  /** A state variable; a bool ranges over 0 and 1. */
  record Variable(String name, Type type, long low, long high, long start) {}

  /** A reward structure. */
  record Rewards(String name, List<RewardItem> items) {
    /** What is earned in every state, and on every step; see {@link RewardItem#EVERY_STEP}. */
    public static Rewards of(String name, Term inStates, Term onSteps, Place place) {
      List<RewardItem> items =
          new ArrayList<>(List.of(new RewardItem(null, Term.Value.TRUE, inStates, place)));
      if (!(onSteps instanceof Term.Value value && value.constant().equals(Constant.ZERO))) {
        items.add(new RewardItem(RewardItem.EVERY_STEP, Term.Value.TRUE, onSteps, place));
      }
      return new Rewards(name, items);
    }

    public boolean hasTransitionRewards() {
      return items.stream().anyMatch(item -> item.action() != null);
    }
  }

  /** A state reward or, with an action, a transition reward. */
  record RewardItem(@Nullable String action, Term guard, Term value, Place place) {
    /**
     * The action of a structure's only transition reward, if that is earned on every step. Its
     * value may read what the step assigns, as {@code CommandModel} describes.
     */
    public static final String EVERY_STEP = "#";

    /** Whether it is a rational function of the parameters, as all are that a generator gets. */
    boolean isRational() {
      return Calls.obstacle(guard) == null && Calls.obstacle(value) == null;
    }
  }
}
