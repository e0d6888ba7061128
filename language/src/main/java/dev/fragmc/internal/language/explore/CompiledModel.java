package dev.fragmc.internal.language.explore;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import dev.fragmc.internal.logic.model.Requirement;
import java.util.List;

/** A typed model made ready to generate states, and to evaluate terms in them. */
public final class CompiledModel {
  private final TypedModel model;
  private final CodeCompiler compiler;
  private final Rows rows;
  private final StateGenerator generator;

  /** With {@code scalesRows}, probabilities that nearly sum to 1 are made to; see {@link Rows}. */
  public CompiledModel(TypedModel model, Circuit circuit, boolean scalesRows, Monitor monitor) {
    this.model = model;
    compiler = new CodeCompiler(new StateLayout(model.variables()));
    rows = new Rows(circuit, compiler.layout(), model.continuous(), scalesRows, monitor);
    generator = model.generator(compiler, rows, monitor);
  }

  public TypedModel model() {
    return model;
  }

  public Circuit circuit() {
    return rows.circuit();
  }

  public StateLayout layout() {
    return compiler.layout();
  }

  public StateGenerator generator() {
    return generator;
  }

  /** What a point must satisfy, as far as the states expanded so far show. */
  public List<Requirement> requirements() {
    return rows.requirements();
  }

  /** Compiles a term that is an int or a bool and has no parameter. */
  public Code compile(Term term) {
    return compiler.compile(term);
  }

  /** The node of a numeric term that reads no variable. */
  public int node(Term term) {
    return new NodeBuilder(circuit(), layout(), new long[0]).node(term);
  }
}
