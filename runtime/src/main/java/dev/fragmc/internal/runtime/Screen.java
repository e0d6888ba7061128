package dev.fragmc.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.AccurateEvaluation;
import dev.fragmc.internal.algebra.BlockEvaluation;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.logic.model.Requirement;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Answers a closed form for a block of points at once, at those that are clearly graph-preserving
 * and where doubles clearly suffice. Not thread-safe.
 */
final class Screen {
  /** Wider blocks no longer fit in the processor's cache. */
  private static final int MAX_WIDTH = 256;

  private static final int MAX_DOUBLES = 1 << 20;

  private final List<Requirement> requirements;
  private final Entry.@Nullable Comparison comparison;
  private final BlockEvaluation conditions;
  private final BlockEvaluation formula;

  /** Forward bounds compound in a deep formula, and this estimate, which is eval's, does not. */
  private final @Nullable AccurateEvaluation estimate;

  /** For each parameter, its values at the points. */
  final double[][] block;

  final int width;

  Screen(Document document, Entry entry, Region region) {
    Program program = entry.form().orElseThrow().program();
    int parameters = document.parameters().size();
    int steps = parameters + program.size() + region.program().size();
    width = Math.max(1, Math.min(MAX_WIDTH, MAX_DOUBLES / steps));
    requirements = document.requirements();
    comparison = entry.comparison();
    conditions = new BlockEvaluation(region.program(), width);
    formula = new BlockEvaluation(program, width);
    estimate = entry.hasNumericPart() ? null : new AccurateEvaluation(program);
    block = new double[parameters][width];
  }

  /** The values at the points of the block, with 1 for true, and NaN for each that is in doubt. */
  double[] values() {
    conditions.evaluate(block);
    formula.evaluate(block);
    boolean[] doubtful = new boolean[width];
    for (int r = 0; r < requirements.size(); r++) {
      conditions.doubtOutside(r, Region.openRange(requirements.get(r)), doubtful);
    }
    double[] values = new double[width];
    Enclosure threshold = comparison == null ? null : Enclosure.around(comparison.threshold());
    for (int i = 0; i < width; i++) {
      values[i] = doubtful[i] ? Double.NaN : threshold == null ? number(i) : truth(i, threshold);
    }
    return values;
  }

  private double number(int index) {
    double value = formula.accurate(0, index);
    if (!Double.isNaN(value) || estimate == null) {
      return value;
    }
    double[] point = new double[block.length];
    Arrays.setAll(point, parameter -> block[parameter][index]);
    return estimate.quickly(point);
  }

  private double truth(int index, Enclosure threshold) {
    Enclosure value = formula.enclosure(0, index);
    if (!value.isBelow(threshold) && !threshold.isBelow(value)) {
      return Double.NaN;
    }
    return requireNonNull(comparison).relation().holds(value.isBelow(threshold) ? -1 : 1) ? 1 : 0;
  }
}
