/** Progress, limits and file access. Like every internal package, not part of the API. */
@NullMarked
package dev.fragmc.internal.common;

import org.jspecify.annotations.NullMarked;
