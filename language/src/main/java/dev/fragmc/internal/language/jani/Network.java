package dev.fragmc.internal.language.jani;

import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/**
 * A JANI model as it was read. Each automaton is one element of the system, and each variable has a
 * name of its own.
 *
 * @param variables those of the model, and each automaton's location and local ones
 * @param restrictions what the initial states satisfy
 * @param ranges what the values of bounded constants satisfy
 * @param invariants what every reachable state of a valid model satisfies
 */
record Network(
    boolean continuous,
    List<Variable> variables,
    List<Automaton> automata,
    List<Sync> syncs,
    List<Expr> restrictions,
    List<Demand> ranges,
    List<Demand> invariants,
    Place place) {
  /** The name for a variable's value at the end of a step. No name in JANI starts like this. */
  static String after(String variable) {
    return "#" + variable;
  }

  /** A type, whose bounds may be absent. */
  record Domain(Type type, @Nullable Expr low, @Nullable Expr high) {}

  /** A variable. A transient one is no part of the state. */
  record Variable(
      String name, Domain domain, @Nullable Expr start, boolean isTransient, Place place) {
    Type type() {
      return domain.type();
    }
  }

  /** An automaton, with the variable for its location unless it has only one. */
  record Automaton(
      @Nullable Variable location, List<Edge> edges, Set<String> inputEnabled, Place place) {}

  /** An edge; a silent one has the empty action. Without a rate, its weights are all it has. */
  record Edge(
      int location,
      String action,
      @Nullable Expr rate,
      Expr guard,
      List<Destination> destinations,
      Place place) {}

  /** One outcome of an edge. */
  record Destination(int location, Expr weight, List<Assignment> assignments, Place place) {}

  /** An assignment, which sees the results of those with a lower index. */
  record Assignment(Variable variable, Expr value, int index, Place place) {}

  /** A synchronisation vector: the action of each automaton that takes part. */
  record Sync(SortedMap<Integer, String> actions, String result, Place place) {}

  /** A condition, and the message for where it fails. */
  record Demand(Expr condition, String fault) {}
}
