package dev.fragmc.internal.cli.report;

import dev.fragmc.internal.runtime.Decimals;
import dev.fragmc.internal.runtime.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The columns that follow a property's value in a row. An int has no first derivative. */
final class DerivativeColumns {
  private final List<String> parameters;
  private final int[] firstBy;
  private final int[] secondBy;

  DerivativeColumns(SweepRows.Layout layout, List<String> parameters, List<String> integers) {
    this.parameters = parameters;
    firstBy =
        IntStream.range(0, layout.withGradient() ? parameters.size() : 0)
            .filter(i -> !integers.contains(parameters.get(i)))
            .toArray();
    secondBy = layout.secondBy();
  }

  List<String> headings(String title) {
    List<String> headings = new ArrayList<>();
    for (int parameter : firstBy) {
      headings.add("d " + title + " / d " + parameters.get(parameter));
    }
    for (int i = 0; i < secondBy.length; i++) {
      for (int j = i; j < secondBy.length; j++) {
        headings.add(
            "d2 "
                + title
                + " / d "
                + parameters.get(secondBy[i])
                + " d "
                + parameters.get(secondBy[j]));
      }
    }
    return headings;
  }

  void addCells(Reading reading, List<String> cells) {
    for (int parameter : firstBy) {
      cells.add(reading.gradient() == null ? "" : Decimals.text(reading.gradient()[parameter]));
    }
    for (int i = 0; i < secondBy.length; i++) {
      for (int j = i; j < secondBy.length; j++) {
        cells.add(
            reading.hessian() == null ? "" : Decimals.text(reading.hessian().entries()[i][j]));
      }
    }
  }
}
