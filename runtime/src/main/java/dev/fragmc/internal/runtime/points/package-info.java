/** Where the points of a sweep come from: grids, and CSV as people save it. */
@NullMarked
package dev.fragmc.internal.runtime.points;

import org.jspecify.annotations.NullMarked;
