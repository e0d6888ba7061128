package dev.fragmc.internal.language.written;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.EquationSystem;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Matrix;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Writes a chain in the PRISM language, with one variable and a command for each state. */
final class PrismWriter {
  private static final int STATES_PER_CHECK = 1024;

  /** With a longer weight, the shared parts of all become formulas. */
  private static final int MAX_INLINE_OPERATIONS = 50;

  private static final int MAX_LISTED_RANGES = 8;

  /** A whole number that may not fit PRISM's ints. */
  private static final Pattern LONG_INT = Pattern.compile("(?<![\\w.])\\d{10,}+(?![\\w.])");

  /** The words that PRISM or Storm does not take as a name. */
  private static final Set<String> RESERVED =
      Set.of(
          ("A C E F G I P R S U W X Pmax Pmin Rmax Rmin bool ceil clock const ctmc ctmdp double"
               + " dtmc endinit endinvariant endmodule endobservables endplayer endrewards"
               + " endsystem false filter floor formula func global init int invariant label ma max"
               + " mdp min module nondeterministic observable observables of player pomdp popta"
               + " prob probabilistic pta rate rewards smg stochastic system true")
              .split(" ", -1));

  private final WrittenChain model;
  private final Matrix matrix;
  private final Appendable out;
  private final Monitor monitor;
  private final Renaming renaming;
  private final Map<Integer, String> texts = new HashMap<>();
  private String variable = "state";

  PrismWriter(WrittenChain model, Appendable out, Monitor monitor) {
    this.model = model;
    this.out = out;
    this.monitor = monitor;
    matrix = model.chain().matrix();
    renaming = new Renaming(RESERVED, monitor);
  }

  void write() throws IOException {
    out.append(
        "// " + model.heading() + (model.chain().isContinuous() ? "\nctmc\n\n" : "\ndtmc\n\n"));
    writeDefinitions();
    boolean oneStart = model.initial().cardinality() == 1;
    out.append(
        "\nmodule "
            + variable
            + "_machine\n  "
            + variable
            + " : [0.."
            + Math.max(1, matrix.rows() - 1)
            + "]");
    out.append(oneStart ? " init " + model.initial().nextSetBit(0) + ";\n" : ";\n");
    for (int state = 0; state < matrix.rows(); state++) {
      if (state % STATES_PER_CHECK == 0) {
        monitor.progress(state, matrix.rows());
      }
      if (!isPlainDeadlock(state)) {
        writeCommand(state);
      }
    }
    out.append("endmodule\n\n");
    if (!oneStart) {
      writeCondition("init ", model.initial(), " endinit\n");
    }
    Iterator<String> labels = renaming.of("label", model.labels().keySet()).iterator();
    for (BitSet states : model.labels().values()) {
      writeCondition("label \"" + labels.next() + "\" = ", states, ";\n");
    }
    Iterator<String> names = model.rewardNames(renaming).iterator();
    for (WrittenChain.Rewards rewards : model.rewards()) {
      writeRewards(names.next(), rewards);
    }
  }

  private void writeDefinitions() throws IOException {
    int[] nodes = model.values().stream().toArray();
    Program program = renaming.program(model.circuit(), nodes);
    for (String parameter : program.parameters()) {
      out.append("const double " + parameter + ";\n");
    }
    variable = Renaming.unused(variable, new HashSet<>(program.parameters()));
    List<String> formulae =
        new ArrayList<>(EquationWriter.inline(program, MAX_INLINE_OPERATIONS).orElse(List.of()));
    if (formulae.isEmpty()) {
      EquationWriter.Systems systems = EquationWriter.systems(program, new Naming());
      for (EquationSystem.Definition equation : systems.first().equations()) {
        monitor.check();
        out.append(
            "formula " + equation.name() + " = " + withDoubles(equation.expression()) + ";\n");
      }
      formulae.add(systems.first().formula());
      formulae.addAll(systems.others());
    }
    for (int i = 0; i < nodes.length; i++) {
      monitor.check();
      String text = withDoubles(formulae.get(i));
      texts.put(
          nodes[i],
          model.circuit().isOperation(nodes[i]) && !ExpressionReader.isName(text)
              ? "(" + text + ")"
              : text);
    }
  }

  private static String withDoubles(String expression) {
    return LONG_INT.matcher(expression).replaceAll("$0.0");
  }

  /** With no command, a reader gives the state its loop and its label again. */
  private boolean isPlainDeadlock(int state) {
    int first = matrix.start(state);
    boolean plain =
        model.deadlocks().get(state)
            && matrix.end(state) == first + 1
            && matrix.target(first) == state
            && matrix.weight(first) == Circuit.ONE
            && model.rewards().stream()
                .allMatch(rewards -> rewards.onLeaving()[state] == Circuit.ZERO);
    if (!plain && model.deadlocks().get(state)) {
      monitor.warn("the label \"deadlock\" is lost in states that have transitions of their own");
    }
    return plain;
  }

  private void writeCommand(int state) throws IOException {
    StringBuilder text = new StringBuilder("  [] ").append(variable).append('=').append(state);
    for (int e = matrix.start(state); e < matrix.end(state); e++) {
      text.append(e == matrix.start(state) ? " -> " : " + ").append(texts.get(matrix.weight(e)));
      text.append(" : (").append(variable).append("'=").append(matrix.target(e)).append(')');
    }
    String note = model.notes().apply(state);
    out.append(text.append(note.isEmpty() ? ";\n" : "; // " + note + "\n"));
  }

  private void writeRewards(String name, WrittenChain.Rewards rewards) throws IOException {
    out.append(name.isEmpty() ? "\nrewards\n" : "\nrewards \"" + name + "\"\n");
    boolean earns = false;
    for (int state = 0; state < matrix.rows(); state++) {
      if (state % STATES_PER_CHECK == 0) {
        monitor.check();
      }
      earns |= writeReward("  ", state, rewards.inState()[state]);
      earns |= writeReward("  [] ", state, rewards.onLeaving()[state]);
    }
    // Storm takes a structure with no item for a fault.
    out.append(earns ? "endrewards\n" : "  true : 0;\nendrewards\n");
  }

  private boolean writeReward(String lead, int state, int node) throws IOException {
    if (node != Circuit.ZERO) {
      out.append(lead + variable + "=" + state + " : " + texts.get(node) + ";\n");
    }
    return node != Circuit.ZERO;
  }

  private void writeCondition(String before, BitSet states, String after) throws IOException {
    IntArrayList ends = new IntArrayList();
    for (int low = states.nextSetBit(0); low >= 0; low = states.nextSetBit(ends.topInt() + 1)) {
      ends.add(low);
      ends.add(states.nextClearBit(low) - 1);
    }
    out.append(before + (ends.isEmpty() ? "false" : ""));
    writeRanges(ends, 0, ends.size() / 2);
    out.append(after);
  }

  /** Many ranges are halved again and again, so that a reader tests only a few in each state. */
  private void writeRanges(IntArrayList ends, int from, int to) throws IOException {
    if (to - from > MAX_LISTED_RANGES) {
      monitor.check();
      int middle = (from + to) >>> 1;
      out.append(variable + "<" + ends.getInt(2 * middle) + " ? (");
      writeRanges(ends, from, middle);
      out.append(")\n  : (");
      writeRanges(ends, middle, to);
      out.append(")");
      return;
    }
    for (int range = from; range < to; range++) {
      int low = ends.getInt(2 * range);
      int high = ends.getInt(2 * range + 1);
      out.append(range == from ? "" : " | ");
      out.append(
          low == high
              ? variable + "=" + low
              : "(" + variable + ">=" + low + " & " + variable + "<=" + high + ")");
    }
  }
}
