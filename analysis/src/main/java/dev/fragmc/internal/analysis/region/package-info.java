/** Optima, verdicts and maps over a region of parameters. */
@NullMarked
package dev.fragmc.internal.analysis.region;

import org.jspecify.annotations.NullMarked;
