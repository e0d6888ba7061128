package dev.fragmc.internal.language.explore;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import dev.fragmc.internal.logic.model.Requirement;
import java.util.ArrayList;
import java.util.List;

/** A typed model made ready to generate states. */
public final class CompiledModel {
  private final TypedModel model;
  private final Circuit circuit;
  private final StateLayout layout;
  private final CodeCompiler compiler;
  private final GuardIndex guards;
  private final Update[][] updates;
  private final Weights weights;
  private final int[] groupOf;
  private final List<List<TypedModel.Synchronisation>> ledBy = new ArrayList<>();

  public CompiledModel(TypedModel model, Circuit circuit) {
    this.model = model;
    this.circuit = circuit;
    layout = new StateLayout(model.variables());
    compiler = new CodeCompiler(layout);
    weights = new Weights(model, layout, circuit);
    updates = new Update[model.rules().size()][];
    groupOf = new int[updates.length];
    List<Term> guardTerms = new ArrayList<>();
    for (int r = 0; r < updates.length; r++) {
      TypedModel.Rule rule = model.rules().get(r);
      guardTerms.add(rule.guard());
      groupOf[r] = rule.group();
      updates[r] = new Update[rule.branches().size()];
      for (int b = 0; b < updates[r].length; b++) {
        updates[r][b] = new Update(rule.branches().get(b).assignments(), compiler);
      }
      while (ledBy.size() <= rule.group()) {
        ledBy.add(new ArrayList<>(1));
      }
    }
    guards = GuardIndex.of(guardTerms, compiler);
    for (TypedModel.Synchronisation synchronisation : model.synchronisations()) {
      ledBy.get(synchronisation.groups()[0]).add(synchronisation);
    }
  }

  public TypedModel model() {
    return model;
  }

  public Circuit circuit() {
    return circuit;
  }

  public StateLayout layout() {
    return layout;
  }

  /** What a point must satisfy, as far as the states expanded so far show. */
  public List<Requirement> requirements() {
    return weights.requirements();
  }

  /** Compiles a term that is an int or a bool and has no parameter. */
  public Code compile(Term term) {
    return compiler.compile(term);
  }

  CodeCompiler compiler() {
    return compiler;
  }

  GuardIndex guards() {
    return guards;
  }

  Weights weights() {
    return weights;
  }

  Update[] updates(int rule) {
    return updates[rule];
  }

  int groupOf(int rule) {
    return groupOf[rule];
  }

  /** For each group, the synchronisations that have it as their first. */
  TypedModel.Synchronisation[][] synchronisationsByLeader() {
    TypedModel.Synchronisation[][] table = new TypedModel.Synchronisation[ledBy.size()][];
    for (int group = 0; group < table.length; group++) {
      table[group] = ledBy.get(group).toArray(new TypedModel.Synchronisation[0]);
    }
    return table;
  }

  /** The node of a numeric term that reads no variable. */
  public int node(Term term) {
    return new NodeBuilder(circuit(), layout(), new long[0]).node(term);
  }
}
