/** Writes chains as DRN or PRISM text. */
@NullMarked
package dev.fragmc.internal.language.written;

import org.jspecify.annotations.NullMarked;
