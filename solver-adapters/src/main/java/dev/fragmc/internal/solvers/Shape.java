package dev.fragmc.internal.solvers;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.solver.Piece;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem with generated parameters v0, v1, ... in place of its own weights. Problems that differ
 * only in those weights have equal {@link #key}s, and so are solved once.
 */
public final class Shape implements Piece {
  private final Problem problem;
  private final int[] arguments;
  private final String name;
  private @Nullable List<String> labelTexts;

  Shape(Problem problem, int[] arguments, String name) {
    this.problem = problem;
    this.arguments = arguments;
    this.name = name;
  }

  /** The problem over the generated parameters, in a circuit of its own. */
  public Problem problem() {
    return problem;
  }

  /** The node of the original circuit that each parameter stands for. */
  public int[] arguments() {
    return arguments;
  }

  /** What to call the piece's files. */
  public String name() {
    return name;
  }

  /**
   * How many parameters the probabilities have. Rewards enter a result linearly, and cost little.
   */
  public int probabilityParameters() {
    return new Program(problem.circuit(), problem.rows().weights()).usedParameters().cardinality();
  }

  /**
   * A value that is equal only for shapes that are written alike, down to each constant. Equal
   * fingerprints would not do: a result would then take its form from the shape that came first,
   * and so from the other properties.
   */
  public List<Object> key() {
    Circuit circuit = problem.circuit();
    Matrix rows = problem.rows();
    IntArrayList key =
        IntArrayList.of(
            problem.states(),
            problem.exits(),
            problem.wantedExits(),
            problem.results(),
            arguments.length);
    for (int state = 0; state < problem.states(); state++) {
      key.add(problem.looping().get(state) ? ~rows.end(state) : rows.end(state));
      for (int e = rows.start(state); e < rows.end(state); e++) {
        key.add(rows.target(e));
      }
    }
    key.addElements(key.size(), problem.labels());
    List<Constant> constants = new ArrayList<>();
    for (int node = 0; node < circuit.size(); node++) {
      if (circuit.isConstant(node)) {
        constants.add(circuit.constantAt(node));
      } else if (circuit.isOperation(node)) {
        key.addElements(
            key.size(),
            new int[] {node, circuit.op(node).symbol(), circuit.left(node), circuit.right(node)});
      }
    }
    return List.of(key, constants, circuit.rounding());
  }

  @Override
  public int states() {
    return problem.states();
  }

  @Override
  public int askedExits() {
    return problem.wantedExits();
  }

  @Override
  public boolean asksReward() {
    return problem.rewards() != null;
  }

  @Override
  public List<String> parameters() {
    return problem.circuit().parameters();
  }

  @Override
  public List<Transition> transitions(int state) {
    Matrix rows = problem.rows();
    return IntStream.range(rows.start(state), rows.end(state))
        .mapToObj(e -> new Transition(rows.target(e), labelText(e)))
        .toList();
  }

  @Override
  public String reward(int state) {
    return asksReward() ? labelText(problem.rows().entries() + state) : "0";
  }

  @Override
  public String prismModel() {
    return PrismText.model(this, problem.exits());
  }

  @Override
  public List<String> prismProperties() {
    return PrismText.properties(this);
  }

  private synchronized String labelText(int index) {
    if (labelTexts == null) {
      labelTexts =
          EquationWriter.inline(new Program(problem.circuit(), problem.labels()), Integer.MAX_VALUE)
              .orElseThrow();
    }
    return labelTexts.get(index);
  }
}
