/** Writes a result as a page to share. */
@NullMarked
package dev.fragmc.report;

import org.jspecify.annotations.NullMarked;
