package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.runtime.Entry;
import org.jspecify.annotations.Nullable;

/**
 * What a property must satisfy.
 *
 * @param comparison what its number is compared with; if null, the property itself must be true
 */
public record Demand(Entry entry, Entry.@Nullable Comparison comparison) {}
