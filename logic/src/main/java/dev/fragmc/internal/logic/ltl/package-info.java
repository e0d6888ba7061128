/** Nested path formulae, as reachability in a chain that remembers what is left to show. */
@NullMarked
package dev.fragmc.internal.logic.ltl;

import org.jspecify.annotations.NullMarked;
