/** Reads JANI models and their properties, as guarded commands and PRISM's operators. */
@NullMarked
package dev.fragmc.internal.language.jani;

import org.jspecify.annotations.NullMarked;
