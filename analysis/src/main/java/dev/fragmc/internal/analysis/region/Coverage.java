package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.analysis.box.Box;
import java.util.List;

/**
 * A region cut into boxes.
 *
 * @param axes the parameters along which it is cut; the others are fixed, follow from these, or do
 *     not matter
 */
public record Coverage(int[] axes, List<Cell> cells, Account account) {
  /** What is proved of all points of a box. */
  public enum Kind {
    SAFE,
    UNSAFE,
    /** No point is valid, apart from its rim. */
    INVALID,
    UNDECIDED
  }

  /** A box, indexed like all parameters, and its share of the region's volume. */
  public record Cell(Box box, Kind kind, double share) {}

  public double share(Kind kind) {
    return cells.stream().filter(cell -> cell.kind() == kind).mapToDouble(Cell::share).sum();
  }
}
