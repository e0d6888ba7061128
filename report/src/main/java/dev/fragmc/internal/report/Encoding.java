package dev.fragmc.internal.report;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.Value;
import dev.fragmc.internal.runtime.file.Json;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Numbers, formulae and readings as the page's script takes them; data.d.ts has their types. */
final class Encoding {
  private static final String OPERATIONS = "+-*/";
  private static final int CONSTANT = 4;
  private static final int INPUT = 5;

  /** What a reader promises of a number for which it states no bound. */
  private static final double RELATIVE_ERROR = 1e-12;

  private Encoding() {}

  static List<String> of(Constant constant) {
    return bounded(constant.value(), constant.absoluteError());
  }

  private static List<String> bounded(Rational value, double error) {
    return List.of(value.toString(), error == 0 ? "0" : Double.toString(Math.nextUp(error)));
  }

  static Map<String, Object> of(Program program) {
    IntArrayList steps = new IntArrayList();
    List<Object> constants = new ArrayList<>();
    for (int step = 0; step < program.size(); step++) {
      boolean constant = program.isConstant(step);
      steps.add(
          constant
              ? CONSTANT
              : program.isParameter(step) ? INPUT : OPERATIONS.indexOf(program.op(step).symbol()));
      steps.add(constant ? constants.size() : program.left(step));
      steps.add(program.right(step));
      if (constant) {
        constants.add(of(program.constant(step)));
      }
    }
    IntArrayList outputs =
        IntArrayList.toList(IntStream.range(0, program.outputCount()).map(program::output));
    return Json.object("steps", steps, "constants", constants, "outputs", outputs);
  }

  /** A value, and whether it meets the requirement if that is known. */
  static Map<String, Object> sample(Reading reading, Reading truth) {
    Value value = reading.quantity() != null ? reading.quantity() : reading.value();
    if (value == null) {
      return Json.object("note", Failures.firstLine(requireNonNull(reading.failure())));
    }
    boolean unbounded = Double.isNaN(reading.errorBound());
    double error = unbounded ? 0 : reading.errorBound();
    List<String> number = null;
    if (value instanceof Value.Precise precise) {
      number = bounded(precise.number().value(), Math.max(error, precise.number().absoluteError()));
    } else if (value instanceof Value.Real real && Double.isFinite(real.number())) {
      number =
          bounded(
              Rational.ofDecimal(real.number()),
              Math.max(error, RELATIVE_ERROR * Math.abs(real.number())));
    }
    return Json.object(
        "number",
        number,
        "text",
        number == null ? value.text() : null,
        "holds",
        truth.value() instanceof Value.Truth known ? known.holds() : null,
        "note",
        truth.failure() != null
            ? Failures.firstLine(truth.failure())
            : unbounded
                ? "This value is from a numerical method that has no error bound here."
                : null);
  }

  /** What the page needs to prove, as {@link Exits} does, that a formula holds on the boundary. */
  static Map<String, Object> exits(LabelledChain chain, BitSet undecided) {
    Matrix matrix = chain.chain().matrix();
    Map<Integer, Integer> weights = new LinkedHashMap<>();
    IntArrayList exits = new IntArrayList();
    for (int state : undecided.stream().toArray()) {
      for (int e = matrix.start(state); e < matrix.end(state); e++) {
        exits.add(state);
        exits.add(matrix.target(e));
        exits.add((int) weights.computeIfAbsent(matrix.weight(e), unused -> weights.size()));
      }
    }
    int[] nodes = weights.keySet().stream().mapToInt(node -> node).toArray();
    return Json.object("exits", exits, "weights", of(new Program(chain.circuit(), nodes)));
  }
}
