package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.box.Frame;
import dev.fragmc.internal.analysis.box.Monomials;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Chooses the order of Taylor models: the fewer parameters vary, the higher. */
final class Frames {
  private static final int MAX_VARIABLES = 160;
  private static final int MAX_ORDER = 8;
  private static final int TERMS_OF_A_PRODUCT = 300;

  /** With a core, each term costs a solve. */
  private static final int MAX_CORE_VARIABLES = 6;

  private static final int MAX_CORE_ORDER = 4;
  private static final int CORE_TERMS_OF_A_PRODUCT = 100;

  private final int[] parameters;
  private final boolean cored;
  private final Map<Integer, Monomials> bases = new HashMap<>();

  /** For functions of these parameters, of which some may have a core. */
  Frames(BitSet parameters, boolean cored) {
    this.parameters = parameters.stream().toArray();
    this.cored = cored;
  }

  /** Null if too many parameters vary. */
  @Nullable Frame of(Box box) {
    int[] varying = Arrays.stream(parameters).filter(i -> box.width(i) > 0).toArray();
    return varying.length > (cored ? MAX_CORE_VARIABLES : MAX_VARIABLES)
        ? null
        : new Frame(box, varying, bases.computeIfAbsent(varying.length, this::basis));
  }

  private Monomials basis(int variables) {
    return new Monomials(
        variables,
        cored
            ? Monomials.orderWithin(variables, CORE_TERMS_OF_A_PRODUCT, MAX_CORE_ORDER)
            : Monomials.orderWithin(variables, TERMS_OF_A_PRODUCT, MAX_ORDER));
  }
}
