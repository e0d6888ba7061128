/** Merges states that no property can tell apart. */
@NullMarked
package dev.fragmc.internal.markov.lumping;

import org.jspecify.annotations.NullMarked;
