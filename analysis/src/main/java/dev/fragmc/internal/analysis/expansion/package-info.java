/** Taylor models in several variables of a formula with numeric cores. */
@NullMarked
package dev.fragmc.internal.analysis.expansion;

import org.jspecify.annotations.NullMarked;
