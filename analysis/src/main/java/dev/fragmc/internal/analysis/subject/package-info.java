/** A property taken apart into the number that it is about, and what that must satisfy. */
@NullMarked
package dev.fragmc.internal.analysis.subject;

import org.jspecify.annotations.NullMarked;
