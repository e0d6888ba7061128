package dev.fragmc.internal.abstraction;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.fragmenter.Fragment;
import dev.fragmc.internal.fragmenter.SingleInputs;
import dev.fragmc.internal.markov.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One problem's pinned fragments, and the names of any fragment in it. */
public final class Pinning {
  private final Problem problem;
  private final StateNames names;
  private final List<int[]> pinned;
  private @Nullable Function<int[], String> namer;

  public Pinning(Problem problem, StateNames names, Monitor monitor) {
    this.problem = problem;
    this.names = names;
    if (names.pins().isEmpty()) {
      pinned = List.of();
      return;
    }
    pinned =
        SingleInputs.of(
            problem, Arrays.stream(problem.origins()).map(names::pinOf).toArray(), monitor);
    int[] inputs = new int[names.pins().size()];
    pinned.forEach(states -> inputs[names.pinOf(problem.origins()[states[0]])]++);
    for (int pin = 0; pin < inputs.length; pin++) {
      if (inputs[pin] > 1) {
        monitor.warn(
            "the states with "
                + names.pins().get(pin)
                + " are cut into "
                + Words.count(inputs[pin], "part")
                + ", since paths may enter a fragment at one state only");
      }
    }
  }

  private Pinning(Pinning named) {
    problem = named.problem;
    names = StateNames.NONE;
    pinned = named.pinned;
  }

  /** The same fragments for a trial, which has no use for names. */
  Pinning unnamed() {
    return new Pinning(this);
  }

  public List<int[]> pinned() {
    return pinned;
  }

  /** Whether some pinned part has several states. */
  boolean pinsFragments() {
    for (int[] states : pinned) {
      if (states.length > 1) {
        return true;
      }
    }
    return false;
  }

  /** The expression that pinned a fragment of the problem itself, or nothing. */
  public String pinOf(Fragment fragment) {
    int pin = names.pinOf(problem.origins()[fragment.input()]);
    return pin == SingleInputs.NO_GROUP ? "" : names.pins().get(pin);
  }

  /** The name of a fragment of the problem itself, which may be empty. */
  public String nameOf(Fragment fragment) {
    String pin = pinOf(fragment);
    return pin.isEmpty() ? nameOf(problem, fragment) : pin;
  }

  /** The same for a fragment of one of its pieces. */
  String nameOf(Problem piece, Fragment fragment) {
    if (namer == null) {
      namer = names.namerAmong(problem.origins());
    }
    int[] origins = fragment.states().clone();
    for (int i = 0; i < origins.length; i++) {
      origins[i] = piece.origins()[origins[i]];
    }
    return namer.apply(origins);
  }
}
