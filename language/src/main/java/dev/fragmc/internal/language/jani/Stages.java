package dev.fragmc.internal.language.jani;

import dev.fragmc.internal.language.commands.CommandModel;
import dev.fragmc.internal.language.typed.Replacement;
import dev.fragmc.internal.language.typed.Scope;
import dev.fragmc.internal.language.typed.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns assignments that follow each other, by their indices, into ones that all happen at once.
 */
final class Stages {
  private final Variables variables;
  private final Scope scope;
  private final int stored;

  Stages(Variables variables, Scope scope) {
    this.variables = variables;
    this.scope = scope;
    stored = variables.layout().size();
  }

  /**
   * Whether, among edges that move together, one may read or overwrite what another has assigned
   * under a lower index.
   */
  static boolean areEntangled(List<Accesses> parties) {
    for (Accesses writer : parties) {
      for (int other = 0; other < parties.size(); other++) {
        if (!parties.get(other).equals(writer) && parties.get(other).follows(writer)) {
          return true;
        }
      }
    }
    return false;
  }

  /** The indices under which some edges first write, and last read or write, each variable. */
  static final class Accesses {
    private final Map<Integer, Integer> firstWrite = new HashMap<>();
    private final Map<Integer, Integer> lastUse = new HashMap<>();

    Accesses(List<Move> moves) {
      for (Move move : moves) {
        for (Move.Outcome outcome : move.outcomes()) {
          outcome.assignments().forEach(this::add);
        }
      }
    }

    private void add(Move.Staged staged) {
      firstWrite.merge(staged.assignment().variable(), staged.index(), Math::min);
      lastUse.merge(staged.assignment().variable(), staged.index(), Math::max);
      staged.assignment().value().variables().stream()
          .forEach(read -> lastUse.merge(read, staged.index(), Math::max));
    }

    private boolean follows(Accesses writer) {
      return writer.firstWrite.entrySet().stream()
          .anyMatch(
              write -> lastUse.getOrDefault(write.getKey(), Integer.MIN_VALUE) > write.getValue());
    }
  }

  /** The branch whose values are all in terms of the state that it leaves. */
  CommandModel.Branch flattened(Move.Outcome outcome) {
    List<Move.Staged> sorted = new ArrayList<>(outcome.assignments());
    sorted.sort(Comparator.comparingInt(Move.Staged::index));
    Map<Integer, CommandModel.Assignment> done = new LinkedHashMap<>();
    Map<Integer, CommandModel.Assignment> stage = new LinkedHashMap<>();
    for (int i = 0; i < sorted.size(); i++) {
      CommandModel.Assignment next = sorted.get(i).assignment();
      Term value =
          done.isEmpty() && variables.transients().isEmpty()
              ? next.value()
              : Replacement.apply(next.value(), read -> current(read, done));
      if (next.variable() < stored && value.isParametric()) {
        scope.pin(
            value.someParameter(),
            next.place(),
            "the new value of " + Json.quoted(variables.name(next.variable())));
      }
      if (stage.put(
              next.variable(), new CommandModel.Assignment(next.variable(), value, next.place()))
          != null) {
        throw next.place()
            .error(
                Json.quoted(variables.name(next.variable()))
                    + " is assigned twice under one index");
      }
      if (i + 1 == sorted.size() || sorted.get(i + 1).index() != sorted.get(i).index()) {
        done.putAll(stage);
        stage.clear();
      }
    }
    List<CommandModel.Assignment> lasting = new ArrayList<>();
    List<CommandModel.Assignment> passing = new ArrayList<>();
    done.forEach((slot, assignment) -> (slot < stored ? lasting : passing).add(assignment));
    return new CommandModel.Branch(outcome.weight(), lasting, passing, outcome.place());
  }

  private Term current(Term.Read read, Map<Integer, CommandModel.Assignment> done) {
    CommandModel.Assignment latest = done.get(read.variable());
    return latest != null
        ? latest.value()
        : read.variable() < stored
            ? read
            : variables.transients().get(read.variable() - 2 * stored).start();
  }
}
