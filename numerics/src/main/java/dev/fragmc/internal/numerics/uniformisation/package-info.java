/** Transient values of a CTMC, with error bounds. */
@NullMarked
package dev.fragmc.internal.numerics.uniformisation;

import org.jspecify.annotations.NullMarked;
