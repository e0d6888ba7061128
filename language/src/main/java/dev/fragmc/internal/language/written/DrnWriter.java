package dev.fragmc.internal.language.written;

import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.markov.Matrix;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Writes a chain in Storm's explicit format. Each distinct formula is written once, as a
 * placeholder.
 */
final class DrnWriter {
  private static final int MAX_OPERATIONS = 20_000;
  private static final int STATES_PER_CHECK = 1024;

  private final WrittenChain model;
  private final Matrix matrix;
  private final Appendable out;
  private final Monitor monitor;
  private final Renaming renaming;
  private final Map<Integer, String> texts = new HashMap<>();
  private final int[] exitRates;

  DrnWriter(WrittenChain model, Appendable out, Monitor monitor) {
    this.model = model;
    this.out = out;
    this.monitor = monitor;
    matrix = model.chain().matrix();
    renaming = new Renaming(Set.of("inf", "nan", "infinity"), monitor);
    exitRates = new int[model.chain().isContinuous() ? matrix.rows() : 0];
  }

  void write() throws IOException {
    BitSet values = model.values();
    for (int state = 0; state < exitRates.length; state++) {
      progress(state);
      exitRates[state] = matrix.rowSum(model.circuit(), state);
      values.set(exitRates[state]);
    }
    writeHeader(values.stream().toArray());
    Map<Integer, StringBuilder> labels = labels();
    for (int state = 0; state < matrix.rows(); state++) {
      progress(state);
      StringBuilder text = new StringBuilder("state ").append(state);
      if (exitRates.length > 0) {
        text.append(" !").append(texts.get(exitRates[state]));
      }
      appendRewards(text, WrittenChain.Rewards::inState, state);
      text.append(labels.containsKey(state) ? labels.get(state) : "");
      String note = model.notes().apply(state);
      text.append(note.isEmpty() ? "" : "\n//" + note).append("\n\taction 0");
      appendRewards(text, WrittenChain.Rewards::onLeaving, state);
      // Storm's own files have each row in the order of its targets.
      int[] entries = IntStream.range(matrix.start(state), matrix.end(state)).toArray();
      IntArrays.quickSort(entries, (a, b) -> Integer.compare(matrix.target(a), matrix.target(b)));
      for (int e : entries) {
        text.append("\n\t\t")
            .append(matrix.target(e))
            .append(" : ")
            .append(texts.get(matrix.weight(e)));
      }
      out.append(text.append('\n'));
    }
  }

  private void writeHeader(int[] nodes) throws IOException {
    Program program = renaming.program(model.circuit(), nodes);
    List<String> formulae =
        EquationWriter.inline(program, MAX_OPERATIONS)
            .orElseThrow(
                () ->
                    Failures.limit(
                        "DRN cannot share the parts of a formula, and one has more than "
                            + Words.count(MAX_OPERATIONS, "operation")
                            + " without that; write the model as PRISM text, or make the fragments"
                            + " smaller with --alpha"));
    out.append(
        "// " + model.heading() + "\n@type: " + (model.chain().isContinuous() ? "CTMC" : "DTMC"));
    out.append("\n@parameters\n" + String.join(" ", program.parameters()) + "\n");
    int placeholders = 0;
    for (int i = 0; i < nodes.length; i++) {
      monitor.check();
      if (model.circuit().isConstant(nodes[i])) {
        texts.put(nodes[i], formulae.get(i));
      } else {
        out.append(
            (placeholders == 0 ? "@placeholders\n$" : "$")
                + placeholders
                + " : "
                + formulae.get(i)
                + "\n");
        texts.put(nodes[i], "$" + placeholders++);
      }
    }
    out.append("@reward_models\n");
    for (String name : model.rewardNames(renaming)) {
      out.append(name + " ");
    }
    out.append("\n@nr_states\n" + matrix.rows() + "\n@nr_choices\n" + matrix.rows() + "\n@model\n");
  }

  /** The labels of each state that has any. */
  private Map<Integer, StringBuilder> labels() {
    Map<String, BitSet> all = new LinkedHashMap<>();
    all.put("init", model.initial());
    all.put("deadlock", model.deadlocks());
    all.putAll(model.labels());
    Map<Integer, StringBuilder> byState = new HashMap<>();
    all.forEach(
        (label, states) -> {
          monitor.check();
          String written = ExpressionReader.isName(label) ? label : '"' + label + '"';
          states.stream()
              .forEach(
                  state ->
                      byState
                          .computeIfAbsent(state, key -> new StringBuilder())
                          .append(' ')
                          .append(written));
          if (states.isEmpty() && model.labels().containsKey(label)) {
            monitor.warn("the label \"" + label + "\" holds in no state, so DRN cannot hold it");
          }
        });
    return byState;
  }

  private void appendRewards(
      StringBuilder text, Function<WrittenChain.Rewards, int[]> part, int state) {
    for (int i = 0; i < model.rewards().size(); i++) {
      text.append(i == 0 ? " [" : ", ")
          .append(texts.get(part.apply(model.rewards().get(i))[state]));
    }
    text.append(model.rewards().isEmpty() ? "" : "]");
  }

  private void progress(int state) {
    if (state % STATES_PER_CHECK == 0) {
      monitor.progress(state, matrix.rows());
    }
  }
}
