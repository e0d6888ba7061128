/** Properties with their names resolved, and their operators on numbers. */
@NullMarked
package dev.fragmc.internal.logic.query;

import org.jspecify.annotations.NullMarked;
