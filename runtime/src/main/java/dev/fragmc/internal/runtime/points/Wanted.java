package dev.fragmc.internal.runtime.points;

import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Point;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What to take from each row.
 *
 * @param defaults the values of the parameters that a row leaves out
 * @param needed the parameters without which no point is valid
 * @param kept the other columns to pass through as text
 * @param holding whether the values of a row stay in force for later ones
 */
public record Wanted(
    Document document, Point defaults, BitSet needed, List<String> kept, boolean holding) {
  /** In {@code kept}, every column that is no parameter. */
  public static final String ALL = "*";

  List<String> parameters() {
    return document.parameters();
  }

  Optional<String> whyFixed(String name) {
    return document.origin().whyFixed(name);
  }

  /** The parameters that every row must give. */
  IntStream required() {
    return needed.stream().filter(index -> defaults.text(index) == null);
  }

  /** The names to keep, given those of the columns that are no parameters. */
  List<String> keptAmong(List<String> others) {
    return kept.stream()
        .flatMap(name -> name.equals(ALL) ? others.stream() : Stream.of(name))
        .distinct()
        .toList();
  }
}
