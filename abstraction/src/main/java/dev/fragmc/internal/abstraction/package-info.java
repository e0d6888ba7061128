/**
 * Solves a reachability problem through its fragments: a problem for each, the abstract model, the
 * choice of backends, and the combined result.
 */
@NullMarked
package dev.fragmc.internal.abstraction;

import org.jspecify.annotations.NullMarked;
