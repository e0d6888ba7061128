package dev.fragmc.internal.analysis.confidence;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Enclosures;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.runtime.Document;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** The conditions such as p+q=1, by which a parameter cannot move alone. */
final class Sums {
  private static final double STEP = 0x1p-10;

  private final Map<Integer, List<Program>> byParameter = new HashMap<>();

  Sums(Document document, Monitor monitor) {
    for (Requirement requirement : document.requirements()) {
      if (requirement.kind() == Requirement.Kind.SUM) {
        monitor.check();
        Program sum = new Program(document.circuit(), requirement.node());
        sum.usedParameters().stream()
            .forEach(i -> byParameter.computeIfAbsent(i, key -> new ArrayList<>()).add(sum));
      }
    }
  }

  /** The sums that a parameter is in. */
  List<Program> of(int parameter) {
    return byParameter.getOrDefault(parameter, List.of());
  }

  /** Some parameters, and all from which the {@code open} ones among them follow. */
  BitSet closure(BitSet parameters, IntPredicate open) {
    BitSet all = new BitSet();
    BitSet waiting = (BitSet) parameters.clone();
    for (int i = waiting.nextSetBit(0); i >= 0; i = waiting.nextSetBit(0)) {
      all.set(i);
      if (open.test(i)) {
        of(i).forEach(sum -> waiting.or(sum.usedParameters()));
      }
      waiting.andNot(all);
    }
    return all;
  }

  /** How much a sum, which is nearly always linear, changes with a parameter. */
  static double slope(Program sum, double[] point, int parameter) {
    Enclosures values = new Enclosures(sum);
    values.evaluate(point);
    double before = values.output(0).low();
    values.evaluate(i -> Enclosure.near(i == parameter ? point[i] + STEP : point[i]));
    return (values.output(0).low() - before) / STEP;
  }
}
