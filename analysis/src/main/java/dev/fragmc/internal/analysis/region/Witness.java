package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Value;

/**
 * A valid point of the region, in short decimals, as it was read by the ordinary evaluator.
 *
 * @param value the number there; a truth value if the property compares none
 * @param errorBound as in a {@link dev.fragmc.internal.runtime.Reading}
 */
public record Witness(Point point, Value value, double errorBound) {}
