/** Loads, evaluates and differentiates saved results. It needs neither the parser nor a backend. */
@NullMarked
package dev.fragmc.runtime;

import org.jspecify.annotations.NullMarked;
