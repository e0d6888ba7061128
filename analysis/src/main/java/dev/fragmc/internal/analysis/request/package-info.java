/** Reads the regions and requirements that users write. */
@NullMarked
package dev.fragmc.internal.analysis.request;

import org.jspecify.annotations.NullMarked;
