package dev.fragmc.internal.language.listed;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Source;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a .srew or .trew file. */
final class RewardFile {
  private static final Pattern HEADING = Pattern.compile("#\\s*Reward structure:?\\s*\"(.*)\"");

  private final LineScanner in;
  private final TransitionFile model;
  private final ValuePool pool;
  private String name = "";

  /** Reads as far as the name. */
  RewardFile(Source source, TransitionFile model, ValuePool pool, Monitor monitor) {
    this.model = model;
    this.pool = pool;
    in = new LineScanner(source, monitor);
    while (in.nextLine() && !in.hasMore()) {
      Matcher heading = HEADING.matcher(in.comment());
      name = heading.matches() ? heading.group(1) : name;
    }
  }

  /** The structure's name in the file's heading, or nothing. */
  String name() {
    return name;
  }

  void readStates(ListedRewards.Vector into) {
    BitSet seen = new BitSet();
    readCounted(
        false,
        () -> {
          Place place = in.place();
          int state = in.state(model.transitions().states());
          if (seen.get(state)) {
            throw place.error("state " + state + " has a second reward");
          }
          seen.set(state);
          into.set(state, value());
          in.expectEnd();
          return 1;
        });
  }

  void readTransitions(ListedRewards into, Monitor monitor) {
    Transitions transitions = model.transitions();
    Transitions rewards = new Transitions(in.source());
    readCounted(model.hasChoices(), () -> readTransitionLine(rewards));
    rewards.seal(transitions.states());
    for (int state = 0; state < transitions.states(); state++) {
      if (rewards.start(state) < rewards.end(state)) {
        monitor.check();
        match(state, rewards, into);
      }
    }
  }

  private int readTransitionLine(Transitions rewards) {
    int states = model.transitions().states();
    int before = rewards.size();
    int start = in.position();
    int from = in.state(states);
    if (in.hasMore() && in.wholeLine().indexOf(':') < 0) {
      if (model.hasChoices() && in.number("the number of a choice") != 0) {
        throw in.errorAt(start, "state " + from + " has only the choice 0");
      }
      rewards.add(from, in.state(states), value(), start);
      in.expectEnd();
    }
    while (in.hasMore()) {
      int value = value();
      in.expect(':');
      rewards.add(from, in.state(states), value, start);
    }
    return rewards.size() - before;
  }

  /** Several transitions to one target get their rewards in order, so each must have one. */
  private void match(int state, Transitions rewards, ListedRewards into) {
    Transitions transitions = model.transitions();
    Map<Integer, Deque<Integer>> open = new HashMap<>();
    for (int e = transitions.start(state); e < transitions.end(state); e++) {
      open.computeIfAbsent(transitions.target(e), target -> new ArrayDeque<>(1)).add(e);
    }
    for (int r = rewards.start(state); r < rewards.end(state); r++) {
      Deque<Integer> entries = open.get(rewards.target(r));
      if (entries == null || entries.isEmpty()) {
        throw rewards
            .place(r)
            .error(
                "there is no "
                    + (entries == null ? "" : "further ")
                    + "transition from state "
                    + state
                    + " to state "
                    + rewards.target(r));
      }
      into.onTransition.set(entries.remove(), rewards.value(r));
    }
    for (int r = rewards.start(state); r < rewards.end(state); r++) {
      if (!java.util.Objects.requireNonNull(open.get(rewards.target(r))).isEmpty()) {
        Place place = rewards.place(r);
        int target = rewards.target(r);
        into.ambiguous.putIfAbsent(state, () -> ambiguity(place, state, target));
      }
    }
  }

  private static FragmcException ambiguity(Place place, int from, int to) {
    return place.error(
        "several transitions lead from state "
            + from
            + " to state "
            + to
            + ", and it is unknown which earns this; give each a line, in the order of the"
            + " .tra file, and repeat a mean for each");
  }

  /** Reads the counts and then each line; {@code line} says how many rewards it held. */
  private void readCounted(boolean withChoices, IntSupplier line) {
    Place place = in.place();
    int states = in.number("the number of states");
    if (withChoices) {
      in.number("the number of choices");
    }
    int count = in.number("the number of rewards");
    in.expectEnd();
    if (states != model.transitions().states()) {
      throw place.error(
          "this is for "
              + Words.count(states, "state")
              + ", but the model has "
              + Words.grouped(model.transitions().states()));
    }
    int found = 0;
    while (in.next()) {
      found += line.getAsInt();
    }
    if (found != count) {
      throw place.error(
          "this announces "
              + Words.count(count, "reward")
              + ", but the file has "
              + Words.grouped(found));
    }
  }

  private int value() {
    int start = in.position();
    return pool.number(in.expression(), in.source(), start);
  }
}
