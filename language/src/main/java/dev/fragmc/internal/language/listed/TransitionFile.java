package dev.fragmc.internal.language.listed;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Source;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a .tra file: PRISM's, with a line for each transition or each row, or Storm's. */
final class TransitionFile {
  private static final Pattern HEADING = Pattern.compile("#\\s*Transitions\\s*\\((.*)\\)");

  /** States with no line of their own take memory too, so the file must not be far too short. */
  private static final int SPARE_STATES = 1_000_000;

  private final LineScanner in;
  private final ValuePool pool;
  private final Transitions transitions;
  private @Nullable ChainKind kind;
  private boolean hasChoices;
  private int limit;
  private int highest;

  TransitionFile(Source source, ValuePool pool, Monitor monitor) {
    this.pool = pool;
    in = new LineScanner(source, monitor);
    transitions = new Transitions(source);
    limit = source.text().length() + SPARE_STATES;
    while (in.nextLine() && !in.hasMore()) {
      Matcher heading = HEADING.matcher(in.comment());
      kind = heading.matches() ? ChainKind.named(heading.group(1), in.place()) : kind;
    }
    if (Character.isLetter(in.peek())) {
      Place place = in.place();
      kind = ChainKind.named(in.word(""), place);
      in.expectEnd();
      in.next();
    }
    if (kind != null && startsWithTransition()) {
      readUncounted();
    } else {
      readCounted();
    }
  }

  /** Storm's files have no counts: a DTMC's first line has three fields, and an MDP's four. */
  private boolean startsWithTransition() {
    int start = in.position();
    int fields = 0;
    for (; in.hasMore(); fields++) {
      in.word("");
    }
    in.moveTo(start);
    return fields > (kind == ChainKind.MDP ? 3 : 2);
  }

  private void readUncounted() {
    hasChoices = kind == ChainKind.MDP;
    do {
      readLine();
    } while (in.next());
    transitions.seal(highest + 1);
  }

  private void readCounted() {
    Place place = in.place();
    int states = in.number("the number of states");
    int count = in.number("the number of transitions");
    hasChoices = in.hasMore();
    if (hasChoices) {
      count =
          in.number(
              "the number of transitions, on a first line that counts states, choices and"
                  + " transitions");
      kind = ChainKind.MDP;
    }
    in.expectEnd();
    if (states == 0 || states > limit) {
      throw place.error(
          states == 0
              ? "the model has no state"
              : "the file is too short for " + Words.count(states, "state"));
    }
    limit = states;
    while (in.next()) {
      readLine();
    }
    if (transitions.size() != count) {
      throw place.error(
          "this announces "
              + Words.count(count, "transition")
              + ", but the file has "
              + Words.grouped(transitions.size()));
    }
    transitions.seal(states);
  }

  private void readLine() {
    int from = state();
    boolean isRow = !in.hasMore() || in.wholeLine().indexOf(':') >= 0;
    if (hasChoices && !isRow) {
      Place place = in.place();
      if (in.number("the number of a choice") != 0) {
        throw ChainKind.MDP.secondChoice(from, place);
      }
    }
    if (isRow) {
      readRow(from);
    } else {
      int to = state();
      int start = in.position();
      transitions.add(from, to, pool.number(in.expression(), in.source(), start), start);
      skipAction();
    }
  }

  /** A row is a list such as 0.5:1 0.5:2, in which an action may follow each target. */
  private void readRow(int from) {
    if (hasChoices) {
      throw in.place()
          .error(
              "an MDP is not supported in the row form; export it with a line for each transition");
    }
    while (in.hasMore()) {
      int start = in.position();
      int value = pool.number(in.expression(), in.source(), start);
      in.expect(':');
      transitions.add(from, state(), value, start);
      if (in.accept(':')) {
        in.word("");
      }
    }
  }

  private void skipAction() {
    if (Character.isLetter(in.peek()) || in.peek() == '_' || in.peek() == '[') {
      in.word("");
    }
    in.expectEnd();
  }

  private int state() {
    int state = in.state(limit);
    highest = Math.max(highest, state);
    return state;
  }

  Transitions transitions() {
    return transitions;
  }

  /** Whether lines of transitions, here and in rewards, have a column for the choice. */
  boolean hasChoices() {
    return hasChoices;
  }

  /** Rows that sum to 1 may be rates, and others a fault, so the numbers cannot tell. */
  boolean isContinuous() {
    if (kind != null) {
      return kind == ChainKind.CTMC;
    }
    return in.source()
        .statedContinuous()
        .orElseThrow(
            () ->
                Failures.input(
                    in.source().name()
                        + " does not say whether it holds probabilities or rates; give --type dtmc"
                        + " or --type ctmc, or start it with a line dtmc or ctmc"));
  }
}
