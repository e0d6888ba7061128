/** A chain with all that properties can see of it. */
@NullMarked
package dev.fragmc.internal.logic.model;

import org.jspecify.annotations.NullMarked;
