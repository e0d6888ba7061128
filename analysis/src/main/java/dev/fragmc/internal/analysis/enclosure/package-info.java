/** Proved enclosures of a result with a numeric core, over many points at once. */
@NullMarked
package dev.fragmc.internal.analysis.enclosure;

import org.jspecify.annotations.NullMarked;
