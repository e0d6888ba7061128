/** The result file: JSON, versioned. */
@NullMarked
package dev.fragmc.internal.runtime.file;

import org.jspecify.annotations.NullMarked;
