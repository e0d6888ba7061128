/** The backends that run another program: Storm and PRISM. */
@NullMarked
package dev.fragmc.internal.solvers.external;

import org.jspecify.annotations.NullMarked;
