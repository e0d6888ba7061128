/** Evaluation that repeats only the steps which depend on a changed parameter. */
@NullMarked
package dev.fragmc.internal.algebra.incremental;

import org.jspecify.annotations.NullMarked;
