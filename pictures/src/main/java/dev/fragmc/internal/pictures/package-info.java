/** Diagrams and charts. They know nothing of Markov chains. */
@NullMarked
package dev.fragmc.internal.pictures;

import org.jspecify.annotations.NullMarked;
