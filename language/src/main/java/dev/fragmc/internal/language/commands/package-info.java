/** Models made of guarded commands, as PRISM's are, and the rules by which they move. */
@NullMarked
package dev.fragmc.internal.language.commands;

import org.jspecify.annotations.NullMarked;
