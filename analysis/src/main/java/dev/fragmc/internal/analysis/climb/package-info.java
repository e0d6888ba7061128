/** Local search for good points. It proves nothing. */
@NullMarked
package dev.fragmc.internal.analysis.climb;

import org.jspecify.annotations.NullMarked;
