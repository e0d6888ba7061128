/** The timed and reward-bounded measures of a CTMC. */
@NullMarked
package dev.fragmc.internal.logic.timed;

import org.jspecify.annotations.NullMarked;
