/** Formulae as code: bytecode for this JVM, and source text for other languages. */
@NullMarked
package dev.fragmc.internal.runtime.code;

import org.jspecify.annotations.NullMarked;
