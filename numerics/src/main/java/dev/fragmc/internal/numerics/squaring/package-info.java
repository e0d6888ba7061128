/** Powers and exponentials of small dense matrices, in twice the digits of a double. */
@NullMarked
package dev.fragmc.internal.numerics.squaring;

import org.jspecify.annotations.NullMarked;
