/** What counted observations of the parameters say about a property. */
@NullMarked
package dev.fragmc.internal.analysis.confidence;

import org.jspecify.annotations.NullMarked;
