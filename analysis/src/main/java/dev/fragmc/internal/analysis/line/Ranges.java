package dev.fragmc.internal.analysis.line;

import java.util.List;

/** Where a requirement is proved to hold, and where it is proved neither to hold nor to fail. */
public record Ranges(List<Range> holding, List<Range> undecided) {}
