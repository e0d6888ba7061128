/** Runs an analysis from text to document. */
@NullMarked
package dev.fragmc.internal.checker;

import org.jspecify.annotations.NullMarked;
