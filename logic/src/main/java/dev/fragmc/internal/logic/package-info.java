/** What properties mean on a chain. One implementation serves formulae and values at a point. */
@NullMarked
package dev.fragmc.internal.logic;

import org.jspecify.annotations.NullMarked;
