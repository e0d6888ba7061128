/**
 * The interface through which a backend solves fragments and abstract models. To add one, implement
 * {@link dev.fragmc.solver.Solver} and name the class in {@code
 * META-INF/services/dev.fragmc.solver.Solver}.
 */
@NullMarked
package dev.fragmc.solver;

import org.jspecify.annotations.NullMarked;
