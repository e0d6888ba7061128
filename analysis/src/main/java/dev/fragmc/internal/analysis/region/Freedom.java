package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Document;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * How the parameters may move among the valid points.
 *
 * @param images each parameter as a function of the free ones, by conditions such as p+q=1
 * @param box bounds on the free ones, of which those that reach {@link #FAR} are none
 * @param keepsSums whether every row sums to 1 however the free ones move
 */
public record Freedom(Program images, Box box, boolean keepsSums) {
  public static final double FAR = 1e30;

  /** The {@code preferred} parameters stay free where there is a choice. */
  public static Freedom of(Document document, Set<String> preferred, Monitor monitor) {
    List<Optional<Domain.Range>> ranges = new ArrayList<>();
    for (String name : document.parameters()) {
      // The widest parameter of a row is the one that follows.
      Rational far = Rational.ofDecimal(preferred.contains(name) ? 10 * FAR : 100 * FAR);
      ranges.add(Optional.of(new Domain.Range(far.negate(), far)));
    }
    Domain everywhere = new Domain(document.parameters(), ranges);
    Optional<Placement> placement;
    try {
      placement = Placement.of(document, everywhere, monitor);
    } catch (Placement.Unsolved e) {
      placement = Optional.empty();
    }
    Circuit plain = new Circuit(document.parameters(), false);
    return placement
        .map(found -> new Freedom(found.images(), found.box(), true))
        .orElseGet(
            () -> new Freedom(new Program(plain, plain.parameterNodes()), everywhere.box(), false));
  }

  /** Whether a parameter does not follow from the others. */
  public boolean isFree(int parameter) {
    int step = images.output(parameter);
    return images.isParameter(step) && images.left(step) == parameter;
  }
}
