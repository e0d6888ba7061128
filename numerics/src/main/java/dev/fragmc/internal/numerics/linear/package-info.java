/** The linear equations of a chain in doubles, solved with a proved bound on the error. */
@NullMarked
package dev.fragmc.internal.numerics.linear;

import org.jspecify.annotations.NullMarked;
