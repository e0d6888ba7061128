/** The trade-off between two objectives over a region. */
@NullMarked
package dev.fragmc.internal.analysis.pareto;

import org.jspecify.annotations.NullMarked;
