/** Exact functions of one variable, and their real roots. */
@NullMarked
package dev.fragmc.internal.analysis.roots;

import org.jspecify.annotations.NullMarked;
