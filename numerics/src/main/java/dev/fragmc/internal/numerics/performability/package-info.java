/** The probability of reaching a goal within both a time and a reward. */
@NullMarked
package dev.fragmc.internal.numerics.performability;

import org.jspecify.annotations.NullMarked;
