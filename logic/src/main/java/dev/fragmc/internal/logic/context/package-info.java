/** What one evaluation works with, and how it decides. */
@NullMarked
package dev.fragmc.internal.logic.context;

import org.jspecify.annotations.NullMarked;
