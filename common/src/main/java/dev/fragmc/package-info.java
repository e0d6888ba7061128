/** What every part of fragmc's public API shares. */
@NullMarked
package dev.fragmc;

import org.jspecify.annotations.NullMarked;
