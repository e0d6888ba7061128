/**
 * Models and properties with their names resolved, their types checked and their constants folded.
 */
@NullMarked
package dev.fragmc.internal.language.typed;

import org.jspecify.annotations.NullMarked;
