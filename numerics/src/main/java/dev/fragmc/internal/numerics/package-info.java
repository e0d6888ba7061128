/** Sparse matrices of doubles, and what is computed on them. Knows no property. */
@NullMarked
package dev.fragmc.internal.numerics;

import org.jspecify.annotations.NullMarked;
