/**
 * Guaranteed bounds from part of a state space, after Pavese, Braberman and Uchitel, "Automated
 * reliability estimation over partial systematic explorations". States outside a submodel become a
 * trap that ends every path.
 */
@NullMarked
package dev.fragmc.internal.bounds;

import org.jspecify.annotations.NullMarked;
