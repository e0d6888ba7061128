/** Chains whose files list their states: DRN, and the explicit files of PRISM. */
@NullMarked
package dev.fragmc.internal.language.listed;

import org.jspecify.annotations.NullMarked;
