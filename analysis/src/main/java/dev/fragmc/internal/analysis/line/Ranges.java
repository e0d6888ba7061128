package dev.fragmc.internal.analysis.line;

import java.util.List;

/**
 * Where a requirement is proved to hold, and where it is proved neither to hold nor to fail.
 *
 * @param errorBound how far an end of a holding range may be off; 0 if all are right to their last
 *     digit
 * @param found where it seems to hold once what is undecided is sampled, if that adds anything
 */
public record Ranges(
    List<Range> holding, List<Range> undecided, double errorBound, List<Range> found) {
  Ranges(List<Range> holding, List<Range> undecided, double errorBound) {
    this(holding, undecided, errorBound, List.of());
  }

  Ranges(List<Range> holding, List<Range> undecided) {
    this(holding, undecided, 0);
  }
}
