/** The backends that come with fragmc, and the form in which problems reach any backend. */
@NullMarked
package dev.fragmc.internal.solvers;

import org.jspecify.annotations.NullMarked;
