/** Path formulae, and the measures that have no bound. */
@NullMarked
package dev.fragmc.internal.logic.paths;

import org.jspecify.annotations.NullMarked;
