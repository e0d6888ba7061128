package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.markov.core.Core;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A formula in which some names stand for the results of sparse linear systems. Its programs take
 * the model's parameters, followed by those unknowns.
 */
public final class CoredForm {
  /**
   * One system. Its labels may use the results of earlier ones.
   *
   * @param unknowns the index of each of its results among the parameters of the programs
   */
  public record Stage(Core core, int[] unknowns) {}

  private final int parameters;
  private final List<Stage> stages = new ArrayList<>();
  private final List<Program> labels = new ArrayList<>();
  private final Program formula;
  private final Program all;
  private final Naming naming;
  private EquationWriter.@Nullable Systems text;

  /** The formula of a node, with those of the stages that it needs. */
  public CoredForm(
      Circuit circuit, int parameters, int node, List<Stage> candidates, Naming naming) {
    this.parameters = parameters;
    this.naming = naming;
    formula = new Program(circuit, node);
    BitSet used = formula.usedParameters();
    IntArrayList outputs = new IntArrayList();
    for (int i = candidates.size() - 1; i >= 0; i--) {
      Stage stage = candidates.get(i);
      if (Arrays.stream(stage.unknowns()).anyMatch(used::get)) {
        stages.add(0, stage);
        labels.add(0, new Program(circuit, stage.core().labels()));
        used.or(labels.get(0).usedParameters());
        outputs.addElements(0, stage.core().labels());
      }
    }
    outputs.add(0, node);
    all = new Program(circuit, outputs.toIntArray());
  }

  /** The same, to be shown as the text that it was read from. */
  public CoredForm readFrom(EquationWriter.Systems source) {
    text = source;
    return this;
  }

  /** How many parameters the model has. */
  public int parameters() {
    return parameters;
  }

  /** The names of the parameters and then of the unknowns. */
  public List<String> names() {
    return formula.parameters();
  }

  /** The parameters of the model on which the value depends. */
  public BitSet usedParameters() {
    return all.usedParameters().get(0, parameters);
  }

  public Program formula() {
    return formula;
  }

  public List<Stage> stages() {
    return stages;
  }

  /** The program with an output for each label of a stage. */
  public Program labels(int stage) {
    return labels.get(stage);
  }

  /** Those of the formula and all labels together. */
  public int operations() {
    return all.operations();
  }

  /** The formula, and the labels of one stage after another, over the equations that they share. */
  public synchronized EquationWriter.Systems text() {
    if (text == null) {
      text = EquationWriter.systems(all, naming);
    }
    return text;
  }
}
