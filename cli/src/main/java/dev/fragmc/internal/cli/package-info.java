/** The commands: their options, and the calls that they make. No analysis happens here. */
@NullMarked
package dev.fragmc.internal.cli;

import org.jspecify.annotations.NullMarked;
