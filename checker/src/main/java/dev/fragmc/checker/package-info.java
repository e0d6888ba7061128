/** Checks a model from Java. */
@NullMarked
package dev.fragmc.checker;

import org.jspecify.annotations.NullMarked;
