/** Bounds over a box from letting each state choose its own parameters. */
@NullMarked
package dev.fragmc.internal.analysis.lifting;

import org.jspecify.annotations.NullMarked;
