package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.analysis.box.BoxPolynomial;
import dev.fragmc.internal.analysis.lifting.Lifted;
import org.jspecify.annotations.Nullable;

/**
 * What is proved of a function over a box.
 *
 * @param values its lower end is only what came for free
 * @param slopes the derivatives, if the function has them all over the box
 * @param lifted what lifting found, if that gave the bound
 */
record Look(
    Enclosure values,
    Enclosure @Nullable [] slopes,
    @Nullable BoxPolynomial model,
    @Nullable Lifted lifted) {
  double upper() {
    return values.high();
  }
}
