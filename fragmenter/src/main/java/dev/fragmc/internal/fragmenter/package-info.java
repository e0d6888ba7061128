/**
 * Partitions a reachability problem into fragments: Algorithms 1 to 4 of Fang, Calinescu, Gerasimou
 * and Alhwikem, "Fast parametric model checking with applications to software performability
 * analysis".
 */
@NullMarked
package dev.fragmc.internal.fragmenter;

import org.jspecify.annotations.NullMarked;
