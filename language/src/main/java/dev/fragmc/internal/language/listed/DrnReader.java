package dev.fragmc.internal.language.listed;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.ModelDescription;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Reads Storm's explicit format, DRN. */
public final class DrnReader {
  private final LineScanner in;
  private final ValuePool pool;
  private final DrnHeader header;
  private final Transitions transitions;
  private final ListedRewards.Vector exitRates = new ListedRewards.Vector();
  private final Map<String, IntArrayList> labels = new LinkedHashMap<>();
  private final List<ListedRewards> rewards = new ArrayList<>();
  private final ValuationComments valuations = new ValuationComments();
  private final IntArrayList listed = new IntArrayList();
  private int state = -1;
  private boolean hasChoice;

  private DrnReader(Source source, Monitor monitor) {
    in = new LineScanner(source, monitor);
    pool = new ValuePool(source);
    header = new DrnHeader(in, pool);
    transitions = new Transitions(source);
  }

  public static ModelDescription read(Source source, Monitor monitor) {
    return new DrnReader(source, monitor).chain();
  }

  private ListedChain chain() {
    Place place = in.place();
    while (in.nextLine()) {
      if (in.hasMore()) {
        readLine();
      }
      valuations.add(state, in.comment());
    }
    if (state + 1 < header.states()) {
      throw in.place()
          .error(
              "the file ends after "
                  + Words.count(state + 1, "state")
                  + ", but @nr_states is "
                  + header.states());
    }
    if (!labels.containsKey(ListedChain.INITIAL)) {
      throw place.error("no state is initial; give one the label init");
    }
    transitions.seal(header.states());
    if (transitions.start(state) == transitions.end(state)) {
      throw in.place()
          .error(
              "the file ends before the transitions of state "
                  + state
                  + "; if it has none, give it a loop");
    }
    pool.names()
        .forEach(
            (name, where) -> {
              if (!header.parameters().containsKey(name)) {
                throw where.error(
                    "'"
                        + name
                        + "' is not listed under @parameters"
                        + Words.suggestion(name, header.parameters().keySet()));
              }
            });
    if (rewards.isEmpty()) {
      createRewards(header.rewardNames(), place);
    }
    return new ListedChain(
        header.kind() == ChainKind.CTMC,
        header.parameters(),
        pool,
        transitions,
        exitRates,
        labels,
        rewards,
        valuations.valuations(header.states(), header.parameters().keySet(), place),
        place);
  }

  private void readLine() {
    if (state >= 0 && Character.isDigit(in.peek())) {
      int target = in.state(header.states());
      in.expect(':');
      int start = in.position();
      transitions.add(state, target, value(""), start);
      hasChoice = true;
      return;
    }
    int start = in.position();
    String keyword = in.word("");
    if (keyword.equals("state")) {
      readState();
    } else if (keyword.equals("action") && state >= 0) {
      if (hasChoice) {
        throw header.kind().secondChoice(state, new Place(in.source(), start));
      }
      hasChoice = true;
      readAction();
    } else {
      in.moveTo(start);
      throw in.expected(
          state < 0 ? "'state 0'" : "'state', 'action' or a transition such as 1 : 0.5");
    }
  }

  private void readState() {
    int start = in.position();
    if (in.state(header.states()) != ++state) {
      throw in.errorAt(start, "expected state " + state + ", as the states must be in order");
    }
    hasChoice = false;
    while (in.hasMore()) {
      if (in.peek() == '[') {
        readRewards(structure -> structure.inState);
      } else if (in.peek() == '!') {
        readExitRate();
      } else {
        labels.computeIfAbsent(in.label(), label -> new IntArrayList(1)).add(state);
      }
    }
  }

  private void readExitRate() {
    if (header.kind() != ChainKind.CTMC) {
      throw in.place().error("only a CTMC has exit rates, and the @type is " + header.kind());
    }
    in.expect('!');
    int start = in.position();
    exitRates.set(state, pool.number(in.expression(), in.source(), start));
  }

  /** An action's name means nothing to a property. */
  private void readAction() {
    if (in.peek() == '"') {
      in.label();
    }
    in.upTo("[");
    if (in.hasMore()) {
      readRewards(structure -> structure.onLeaving);
      in.expectEnd();
    }
  }

  private void readRewards(Function<ListedRewards, ListedRewards.Vector> part) {
    Place place = in.place();
    in.expect('[');
    if (in.accept(']')) {
      return;
    }
    listed.clear();
    do {
      listed.add(value(",]"));
    } while (in.accept(','));
    in.expect(']');
    if (rewards.isEmpty()) {
      createRewards(header.rewardNames(listed.size(), place), place);
    }
    if (listed.size() != rewards.size()) {
      throw place.error(
          "this lists "
              + Words.count(listed.size(), "reward")
              + ", but the model has "
              + Words.count(rewards.size(), "reward model"));
    }
    for (int i = 0; i < listed.size(); i++) {
      part.apply(rewards.get(i)).set(state, listed.getInt(i));
    }
  }

  private void createRewards(List<String> names, Place place) {
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!name.isEmpty() && !seen.add(name)) {
        throw place.error("two reward models are named \"" + name + '"');
      }
      rewards.add(new ListedRewards(name));
    }
  }

  private int value(String stops) {
    int start = in.position();
    return pool.number(in.upTo(stops), in.source(), start);
  }
}
