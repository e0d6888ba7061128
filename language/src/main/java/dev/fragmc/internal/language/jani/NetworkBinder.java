package dev.fragmc.internal.language.jani;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.commands.CommandModel;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.Calls;
import dev.fragmc.internal.language.typed.Scope;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import dev.fragmc.internal.logic.query.Operator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Checks a network, and makes a guarded command of each edge. */
final class NetworkBinder {
  /** The most joint destinations of edges that pass values to each other. */
  static final int MAX_JOINED = 200_000;

  private final Network network;
  private final Scope scope;
  private final Variables variables;
  private final Stages stages;
  // For each automaton and each of its actions, the group of those edges.
  private final List<Map<String, Group>> groups = new ArrayList<>();
  private final List<CommandModel.Rule> rules = new ArrayList<>();
  private final List<CommandModel.Synchronisation> synchronisations = new ArrayList<>();
  private int groupCount;
  private long joined;
  private boolean staged;

  private static final class Group {
    final List<Move> moves = new ArrayList<>();
    Stages.@Nullable Accesses accesses;
    int number = -1;
    boolean named;
  }

  NetworkBinder(Network network, Scope scope) {
    this.network = network;
    this.scope = scope;
    variables = new Variables(network, scope);
    stages = new Stages(variables, scope);
  }

  TypedModel bind() {
    network.ranges().forEach(this::checkRange);
    network.automata().forEach(automaton -> groups.add(groups(automaton)));
    for (Map<String, Group> own : groups) {
      Group silent = own.remove("");
      if (silent != null) {
        synchronise("", List.of(silent));
      }
    }
    network.syncs().forEach(this::sync);
    if (groups.size() == 1 && network.syncs().isEmpty()) {
      // Storm writes a flattened model so, and takes its edges whatever their actions.
      groups.get(0).forEach((action, group) -> synchronise(action, List.of(group)));
      groups.get(0).clear();
    }
    for (Map<String, Group> own : groups) {
      own.forEach(
          (action, group) -> {
            if (!group.named) {
              scope
                  .monitor()
                  .warn(
                      group.moves.get(0).place()
                          + ": no synchronisation vector has the action "
                          + Json.quoted(action)
                          + " for this automaton, so these edges are never taken");
            }
          });
    }
    CommandModel commands =
        new CommandModel(
            network.continuous(),
            scope.parameters(),
            variables.layout(),
            variables.transients(),
            rules,
            synchronisations,
            rewards(),
            variables.initial(),
            network.restrictions().isEmpty()
                ? network.place()
                : network.restrictions().get(0).place());
    return network.invariants().isEmpty()
        ? commands
        : new CheckedModel(
            commands,
            network.invariants().stream()
                .map(
                    demand ->
                        new CheckedModel.Invariant(
                            scope.structural(demand.condition(), Type.BOOL, "a location"),
                            demand.fault(),
                            demand.condition().place()))
                .toList());
  }

  private void checkRange(Network.Demand range) {
    if (scope.bind(range.condition(), Type.BOOL, "a bound").equals(Term.Value.FALSE)) {
      throw range.condition().place().error(range.fault());
    }
  }

  private Map<String, Group> groups(Network.Automaton automaton) {
    Map<String, Group> own = new LinkedHashMap<>();
    for (Network.Edge edge : automaton.edges()) {
      own.computeIfAbsent(edge.action(), action -> new Group())
          .moves
          .add(move(edge, automaton.location()));
    }
    Place place = automaton.place();
    for (String action : automaton.inputEnabled()) {
      List<Move> moves = own.computeIfAbsent(action, key -> new Group()).moves;
      List<Term> guards = new ArrayList<>(List.of(Term.Value.FALSE));
      moves.forEach(move -> guards.add(move.guard()));
      Term idle =
          Calls.of(
              Operator.NOT,
              List.of(Calls.of(Operator.OR, guards, Type.BOOL, place)),
              Type.BOOL,
              place);
      moves.add(new Move(idle, null, List.of(new Move.Outcome(whole(1), List.of(), place)), place));
    }
    return own;
  }

  private static Term whole(int number) {
    return new Term.Value(Type.INT, Constant.of(number));
  }

  private Move move(Network.Edge edge, Network.@Nullable Variable location) {
    scope.monitor().check();
    Place place = edge.place();
    Term guard = scope.structural(edge.guard(), Type.BOOL, "a guard");
    if (location != null) {
      Term here =
          Calls.of(
              Operator.EQUAL,
              List.of(new Term.Read(Type.INT, variables.slot(location)), whole(edge.location())),
              Type.BOOL,
              place);
      guard = Calls.of(Operator.AND, List.of(here, guard), Type.BOOL, place);
    }
    Term rate = edge.rate() == null ? null : scope.weight(edge.rate(), "a rate");
    List<Move.Outcome> outcomes = new ArrayList<>();
    for (Network.Destination destination : edge.destinations()) {
      List<Move.Staged> assignments = new ArrayList<>();
      destination.assignments().forEach(assignment -> assignments.add(assignment(assignment)));
      if (location != null && destination.location() != edge.location()) {
        assignments.add(
            new Move.Staged(
                0,
                new CommandModel.Assignment(
                    variables.slot(location), whole(destination.location()), place)));
      }
      outcomes.add(
          new Move.Outcome(
              scope.weight(
                  destination.weight(),
                  network.continuous() && rate == null ? "a rate" : "a probability"),
              assignments,
              destination.place()));
    }
    return new Move(guard, rate, outcomes, place);
  }

  private Move.Staged assignment(Network.Assignment assignment) {
    Network.Variable variable = assignment.variable();
    String role = "the new value of '" + variable.name() + "'";
    Term value =
        variable.isTransient()
            ? scope.bind(assignment.value(), variable.type(), role)
            : scope.structural(assignment.value(), variable.type(), role);
    staged |= assignment.index() != 0;
    return new Move.Staged(
        assignment.index(),
        new CommandModel.Assignment(
            variables.slot(variable),
            variables.held(variable, value, assignment.place()),
            assignment.place()));
  }

  private void sync(Network.Sync sync) {
    scope.monitor().check();
    List<Group> parties = new ArrayList<>();
    sync.actions()
        .forEach(
            (automaton, action) -> {
              Group group = groups.get(automaton).get(action);
              if (group != null) {
                group.named = true;
                parties.add(group);
              }
            });
    if (parties.size() < sync.actions().size()) {
      return;
    }
    boolean entangled =
        staged
            && parties.size() > 1
            && Stages.areEntangled(parties.stream().map(NetworkBinder::accesses).toList());
    synchronise(sync.result(), entangled ? List.of(join(parties, sync.place())) : parties);
  }

  private static Stages.Accesses accesses(Group group) {
    if (group.accesses == null) {
      group.accesses = new Stages.Accesses(group.moves);
    }
    return group.accesses;
  }

  /** Commands that move together all see the old state, so edges that do not become one command. */
  private Group join(List<Group> parties, Place place) {
    List<Move> moves = parties.get(0).moves;
    for (Group party : parties.subList(1, parties.size())) {
      List<Move> longer = new ArrayList<>();
      for (Move first : moves) {
        for (Move second : party.moves) {
          scope.monitor().check();
          joined += (long) first.outcomes().size() * second.outcomes().size();
          if (joined > MAX_JOINED) {
            throw place.error(
                "edges that pass values to each other by indices combine beyond the limit of "
                    + Words.count(MAX_JOINED, "destination"));
          }
          longer.add(first.with(second));
        }
      }
      moves = longer;
    }
    Group joint = new Group();
    joint.moves.addAll(moves);
    return joint;
  }

  private void synchronise(String action, List<Group> parties) {
    for (Group group : parties) {
      if (group.number < 0) {
        group.number = groupCount++;
        for (Move move : group.moves) {
          scope.monitor().check();
          rules.add(
              new CommandModel.Rule(
                  group.number,
                  move.guard(),
                  move.rate(),
                  move.outcomes().stream().map(stages::flattened).toList(),
                  move.place()));
        }
      }
    }
    synchronisations.add(
        new CommandModel.Synchronisation(
            action, parties.stream().mapToInt(group -> group.number).toArray()));
  }

  /** A numeric transient variable is earned both in states and on steps. */
  private List<TypedModel.Rewards> rewards() {
    List<TypedModel.Rewards> structures = new ArrayList<>();
    for (Network.Variable variable : network.variables()) {
      if (variable.isTransient()) {
        Place place = variable.place();
        String role = "the value of " + Json.quoted(variable.name());
        Term inStates = scope.bind(new Expr.Name(variable.name(), place), variable.type(), role);
        if (variable.type() != Type.BOOL) {
          Term onSteps =
              scope.bind(
                  new Expr.Name(Network.after(variable.name()), place), variable.type(), role);
          structures.add(TypedModel.Rewards.of(variable.name(), inStates, onSteps, place));
        }
      }
    }
    return structures;
  }
}
