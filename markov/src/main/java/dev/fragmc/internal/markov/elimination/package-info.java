/** State elimination without subtraction, apart from the policies that order it. */
@NullMarked
package dev.fragmc.internal.markov.elimination;

import org.jspecify.annotations.NullMarked;
