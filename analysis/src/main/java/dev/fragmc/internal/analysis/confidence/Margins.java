package dev.fragmc.internal.analysis.confidence;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.region.Inquiry;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Intervals that hold for all parameters at once. The risk is split evenly (Bonferroni), which
 * needs no independence: the counts of one row have none.
 */
final class Margins {
  /**
   * The share of the risk for the parameters on which the value does not depend. They still say
   * which points are valid, and may matter where a transition vanishes.
   */
  private static final double ASIDE = 1e-9;

  private final Domain given;
  private final Map<Integer, Tally> observed = new TreeMap<>();
  private final List<Optional<Domain.Range>> ranges;
  private final BitSet depends;
  private final BitSet family = new BitSet();
  private final double tail;

  Margins(
      Document document,
      Domain given,
      Counts counts,
      double level,
      Entry entry,
      Sums sums,
      Monitor monitor) {
    this.given = given;
    ranges = new ArrayList<>(given.ranges());
    Map<String, Integer> indices = Point.indices(document.parameters());
    counts
        .tallies()
        .forEach(
            (name, tally) -> {
              int index = Point.indexOf(name, indices);
              if (document.isInteger(index)) {
                throw Failures.input(
                    name
                        + " is an int, so it is no probability or rate that counts could estimate");
              }
              if (!tally.isEmpty()) {
                observed.put(index, tally);
              } else if (!tally.timed() && ranges.get(index).isEmpty()) {
                ranges.set(index, Optional.of(new Domain.Range(Rational.ZERO, Rational.ONE)));
              }
            });
    BitSet needed = Inquiry.needed(document, List.of(entry));
    List<String> missing =
        needed.stream()
            .filter(
                i -> !observed.containsKey(i) && ranges.get(i).isEmpty() && sums.of(i).isEmpty())
            .mapToObj(document.parameters()::get)
            .toList();
    if (!missing.isEmpty()) {
      throw Failures.input(
          "there are no observations of "
              + Words.some(missing)
              + "; add counts, or give a value with --at or a range with --region");
    }
    depends = sums.closure(usedBy(entry, needed), i -> !observed.containsKey(i) && !isFixed(i));
    observed.keySet().stream().filter(depends::get).forEach(family::set);
    double risk = Rational.ONE.subtract(Rational.ofDecimal(level)).doubleValue();
    tail = (1 - ASIDE) * risk / (2 * Math.max(1, family.cardinality()));
    double aside = ASIDE * risk / (2.0 * observed.size());
    observed.forEach(
        (index, tally) -> {
          monitor.check();
          ranges.set(index, Optional.of(tally.interval(family.get(index) ? tail : aside)));
        });
  }

  private static BitSet usedBy(Entry entry, BitSet needed) {
    if (entry.finding() instanceof Entry.Cored cored) {
      return cored.form().usedParameters();
    }
    return entry.finding() instanceof Entry.Fixed
        ? new BitSet()
        : entry.form().map(form -> form.program().usedParameters()).orElse(needed);
  }

  private boolean isFixed(int parameter) {
    return ranges.get(parameter).filter(Domain.Range::isPoint).isPresent();
  }

  Domain domain() {
    return new Domain(given.parameters(), ranges);
  }

  /** The parameters with observations on which the value depends. */
  BitSet family() {
    return family;
  }

  Assessment.Observed describe(int parameter, double narrowing) {
    return new Assessment.Observed(
        given.parameters().get(parameter),
        requireNonNull(observed.get(parameter)),
        ranges.get(parameter).orElseThrow(),
        narrowing);
  }

  /** The interval that one of the family would have after as many observations again. */
  Domain.Range doubled(int parameter) {
    return requireNonNull(observed.get(parameter)).doubled().interval(tail);
  }

  /** The parameters that matter, and have a range but no observations. */
  BitSet unobserved() {
    BitSet open = new BitSet();
    depends.stream()
        .filter(i -> !family.get(i) && ranges.get(i).isPresent() && !isFixed(i))
        .forEach(open::set);
    return open;
  }

  /** The observed frequencies, and the middle of a range that matters unless a sum may fix it. */
  Domain estimates(Sums sums) {
    List<Optional<Domain.Range>> points = new ArrayList<>(ranges);
    for (int i = 0; i < points.size(); i++) {
      Tally tally = observed.get(i);
      if (tally != null) {
        points.set(i, Optional.of(new Domain.Range(tally.frequency(), tally.frequency())));
      } else if (depends.get(i) && sums.of(i).isEmpty()) {
        points.set(
            i,
            ranges
                .get(i)
                .map(Domain.Range::middle)
                .map(middle -> new Domain.Range(middle, middle)));
      }
    }
    return new Domain(given.parameters(), points);
  }
}
