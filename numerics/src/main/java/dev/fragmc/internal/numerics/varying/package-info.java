/** Transient values of a chain whose weights vary along a line, as Taylor models. */
@NullMarked
package dev.fragmc.internal.numerics.varying;

import org.jspecify.annotations.NullMarked;
