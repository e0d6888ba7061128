/** The step-bounded measures of a DTMC. */
@NullMarked
package dev.fragmc.internal.logic.steps;

import org.jspecify.annotations.NullMarked;
