/** Finds a circuit's reduced fraction from its values modulo primes, with no polynomial GCD. */
@NullMarked
package dev.fragmc.internal.algebra.reconstruction;

import org.jspecify.annotations.NullMarked;
