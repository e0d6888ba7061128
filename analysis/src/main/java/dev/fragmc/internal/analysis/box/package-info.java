/** What a formula does over a box of parameters, in arithmetic that rounds outwards. */
@NullMarked
package dev.fragmc.internal.analysis.box;

import org.jspecify.annotations.NullMarked;
