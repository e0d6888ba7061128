/** Where, along one parameter, a requirement holds or a value is extreme. */
@NullMarked
package dev.fragmc.internal.runtime.search;

import org.jspecify.annotations.NullMarked;
