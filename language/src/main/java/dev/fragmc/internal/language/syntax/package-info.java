/** PRISM text as a syntax tree, with no names resolved. */
@NullMarked
package dev.fragmc.internal.language.syntax;

import org.jspecify.annotations.NullMarked;
