/** The Java side of the Python package. */
@NullMarked
package dev.fragmc.internal.cli.bridge;

import org.jspecify.annotations.NullMarked;
