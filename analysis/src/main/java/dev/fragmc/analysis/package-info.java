/** Optima, proofs and confidence intervals over a region of parameters. */
@NullMarked
package dev.fragmc.analysis;

import org.jspecify.annotations.NullMarked;
