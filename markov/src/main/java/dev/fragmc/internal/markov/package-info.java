/** The sparse chain, its graph analyses, and the reachability problems that it gives rise to. */
@NullMarked
package dev.fragmc.internal.markov;

import org.jspecify.annotations.NullMarked;
