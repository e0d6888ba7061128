/** Where, along one parameter, a requirement holds or a value is extreme. */
@NullMarked
package dev.fragmc.internal.analysis.line;

import org.jspecify.annotations.NullMarked;
