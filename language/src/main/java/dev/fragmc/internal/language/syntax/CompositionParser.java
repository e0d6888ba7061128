package dev.fragmc.internal.language.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Reads the body of a system block.
 *
 * <pre>
 * process    = relabelled { ( "|||" | "||" | "|" "[" [ names ] "]" "|" ) relabelled }
 * relabelled = ( name | string | "(" process ")" )
 *              { "/" "{" names "}" | "{" name "&lt;" "-" name { "," name "&lt;" "-" name } "}" }
 * names      = name { "," name }
 * </pre>
 */
final class CompositionParser {
  /** The parallel operators from the loosest to the tightest, which is how PRISM groups them. */
  private static final List<Kind> PRECEDENCE =
      List.of(Kind.INTERLEAVE, Kind.FULL_PARALLEL, Kind.OR);

  private final Cursor cursor;

  CompositionParser(Cursor cursor) {
    this.cursor = cursor;
  }

  Composition process() {
    cursor.enter();
    Composition process = parallel(0);
    cursor.leave();
    return process;
  }

  private Composition parallel(int level) {
    if (level == PRECEDENCE.size()) {
      return relabelled();
    }
    Kind operator = PRECEDENCE.get(level);
    Composition first = parallel(level + 1);
    if (cursor.kind() != operator) {
      return first;
    }
    Place place = cursor.place();
    Set<String> actions = operatorWithActions();
    List<Composition> parts = new ArrayList<>(List.of(first, parallel(level + 1)));
    while (cursor.kind() == operator) {
      Place next = cursor.place();
      if (!operatorWithActions().equals(actions)) {
        throw next.error(
            "parallel operators with different lists of actions have no precedence; add brackets");
      }
      parts.add(parallel(level + 1));
    }
    return new Composition.Parallel(parts, operator == Kind.FULL_PARALLEL ? null : actions, place);
  }

  /** Reads a parallel operator, and gives the actions that it lists. */
  private Set<String> operatorWithActions() {
    Set<String> actions = new TreeSet<>();
    if (cursor.tokens.kind(cursor.advance()) == Kind.OR) {
      cursor.expect(Kind.OPEN_SQUARE);
      if (cursor.seesName()) {
        do {
          actions.add(cursor.name());
        } while (cursor.accept(Kind.COMMA));
      }
      cursor.expect(Kind.CLOSE_SQUARE);
      cursor.expect(Kind.OR);
    }
    return actions;
  }

  private Composition relabelled() {
    Place place = cursor.place();
    Composition result;
    if (cursor.accept(Kind.OPEN)) {
      result = process();
      cursor.expect(Kind.CLOSE);
    } else if (cursor.sees(Kind.STRING)) {
      result = new Composition.Named(cursor.string(), place);
    } else {
      result = new Composition.Single(cursor.name(), place);
    }
    while (cursor.kind() == Kind.DIVIDE || cursor.kind() == Kind.OPEN_CURLY) {
      Place change = cursor.place();
      result = new Composition.Relabelled(result, relabelling(), change);
    }
    return result;
  }

  private Map<String, String> relabelling() {
    boolean hides = cursor.accept(Kind.DIVIDE);
    Map<String, String> renaming = new TreeMap<>();
    cursor.expect(Kind.OPEN_CURLY);
    do {
      Place place = cursor.place();
      String action = cursor.name();
      if (hides) {
        renaming.put(action, "");
      } else {
        cursor.expect(Kind.LESS);
        cursor.expect(Kind.MINUS);
        if (renaming.put(action, cursor.name()) != null) {
          throw place.error("the action '" + action + "' is renamed twice");
        }
      }
    } while (cursor.accept(Kind.COMMA));
    cursor.expect(Kind.CLOSE_CURLY);
    return renaming;
  }
}
