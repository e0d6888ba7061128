/** Problems that are left as sparse linear systems, and solved in doubles at each point. */
@NullMarked
package dev.fragmc.internal.markov.core;

import org.jspecify.annotations.NullMarked;
