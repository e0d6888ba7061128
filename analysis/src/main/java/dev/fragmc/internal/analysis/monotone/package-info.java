/** Proofs that a property only rises, or only falls, with a parameter. */
@NullMarked
package dev.fragmc.internal.analysis.monotone;

import org.jspecify.annotations.NullMarked;
