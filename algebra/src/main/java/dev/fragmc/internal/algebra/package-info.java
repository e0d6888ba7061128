/** Rationals, the hash-consed arithmetic circuit, its evaluation and its text. */
@NullMarked
package dev.fragmc.internal.algebra;

import org.jspecify.annotations.NullMarked;
