/** A finished analysis, and its evaluation at points. */
@NullMarked
package dev.fragmc.internal.runtime;

import org.jspecify.annotations.NullMarked;
