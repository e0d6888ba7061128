package dev.fragmc.internal.language.commands;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.StateGenerator;
import dev.fragmc.internal.language.explore.Successors;
import dev.fragmc.internal.language.typed.NoValue;
import java.util.BitSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Generates a state's transitions by PRISM's rules: synchronised commands multiply their weights,
 * and in a DTMC the choices share the probability equally. One per thread.
 */
final class CommandExpander implements StateGenerator.Expander {
  private static final int STEPS_PER_CHECK = 256;

  private final CommandGenerator model;
  private final Weights weights;
  private final Choices choices;
  private final Monitor monitor;
  private int steps;
  private int[][] distributions = new int[4][];
  private int[] branches = new int[4];

  // The weight of the branches taken in the first so many commands.
  private int[] prefixes = new int[5];

  CommandExpander(CommandGenerator model, Monitor monitor) {
    this.model = model;
    this.monitor = monitor;
    weights = model.weights();
    choices = new Choices(model);
  }

  @Override
  public boolean expand(long[] state, Successors out, boolean mayCreate) {
    return expand(state, out, mayCreate, null);
  }

  /**
   * The same for the thread that owns the circuit, which hears the action of each finished choice.
   */
  void expand(long[] state, Successors out, Consumer<String> listener) {
    expand(state, out, true, listener);
  }

  private boolean expand(
      long[] state, Successors out, boolean mayCreate, @Nullable Consumer<String> listener) {
    step();
    try {
      return expandChoices(state, out, mayCreate, listener);
    } catch (NoValue e) {
      throw e.error(model.layout().describe(state));
    }
  }

  /** One state can have more combinations of branches than the rest of the model has states. */
  private void step() {
    if (++steps % STEPS_PER_CHECK == 0) {
      monitor.check();
    }
  }

  private boolean expandChoices(
      long[] state, Successors out, boolean mayCreate, @Nullable Consumer<String> listener) {
    int count = choices.list(state);
    int share =
        count <= 1 || model.model().continuous() ? Circuit.ONE : weights.share(count, mayCreate);
    for (int choice = 0; choice < count; choice++) {
      int start = choices.start(choice);
      int size = choices.end(choice) - start;
      if (share == Weights.MISSING
          || !(size == 1
              ? single(choices.rule(start), share, state, out, mayCreate)
              : joint(start, size, share, state, out, mayCreate))) {
        return false;
      }
      if (listener != null) {
        listener.accept(choices.action(choice));
      }
    }
    return true;
  }

  private boolean single(int rule, int share, long[] state, Successors out, boolean mayCreate) {
    int[] distribution = weights.distribution(rule, state, mayCreate);
    if (distribution == null) {
      return false;
    }
    Update[] updates = model.updates(rule);
    for (int branch = 0; branch < distribution.length; branch++) {
      if (distribution[branch] != Circuit.ZERO) {
        int weight = weights.product(share, distribution[branch], mayCreate);
        if (weight == Weights.MISSING) {
          return false;
        }
        int at = out.add(state, weight);
        updates[branch].apply(state, out.states(), at);
      }
    }
    return true;
  }

  private boolean joint(
      int start, int size, int share, long[] state, Successors out, boolean mayCreate) {
    if (size > branches.length) {
      branches = new int[size];
      prefixes = new int[size + 1];
      distributions = new int[size][];
    }
    for (int i = 0; i < size; i++) {
      int[] distribution = weights.distribution(choices.rule(start + i), state, mayCreate);
      if (distribution == null) {
        return false;
      }
      distributions[i] = distribution;
      branches[i] = 0;
    }
    prefixes[0] = share;
    int carry = 0;
    do {
      step();
      for (int i = carry; i < size; i++) {
        int factor = distributions[i][branches[i]];
        prefixes[i + 1] =
            prefixes[i] <= Circuit.ZERO
                ? prefixes[i]
                : factor == Circuit.ZERO
                    ? Circuit.ZERO
                    : weights.product(prefixes[i], factor, mayCreate);
      }
      int weight = prefixes[size];
      if (weight == Weights.MISSING) {
        return false;
      }
      if (weight != Circuit.ZERO) {
        applyAll(start, size, state, out, out.add(state, weight));
      }
      for (carry = size - 1;
          carry >= 0 && ++branches[carry] == distributions[carry].length;
          carry--) {
        branches[carry] = 0;
      }
    } while (carry >= 0);
    return true;
  }

  private void applyAll(int start, int size, long[] state, Successors out, int at) {
    for (int i = 0; i < size; i++) {
      model.updates(choices.rule(start + i))[branches[i]].apply(state, out.states(), at);
    }
    if (!model.mayConflict()) {
      return;
    }
    BitSet written = new BitSet();
    for (int i = 0; i < size; i++) {
      for (CommandModel.Assignment assignment :
          model.updates(choices.rule(start + i))[branches[i]].assignments()) {
        if (written.get(assignment.variable())) {
          throw assignment
              .place()
              .error(
                  "two synchronising commands both update the global variable '"
                      + model.layout().variables().get(assignment.variable()).name()
                      + "'");
        }
        written.set(assignment.variable());
      }
    }
  }
}
