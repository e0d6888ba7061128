package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.runtime.Entry;

/** A property's number, or the one that it compares, to be made as great or as small as can be. */
public record Aim(Entry entry, boolean greatest) {}
