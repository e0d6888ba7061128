/**
 * Explores and labels the states of a model in any format. A state is a few longs, and everything
 * that is evaluated in states is compiled to work on those directly.
 */
@NullMarked
package dev.fragmc.internal.language.explore;

import org.jspecify.annotations.NullMarked;
