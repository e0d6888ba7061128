package dev.fragmc.internal.runtime;

import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.Outcomes;
import dev.fragmc.internal.markov.States;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts values in place of parameters, taking nodes of one circuit to nodes of another. */
interface Substitution {
  /**
   * The images of distinct nodes, in ascending order.
   *
   * @throws ArithmeticException if one of them divides by zero
   */
  int[] images(int[] distinct);

  /** The images of any entries of a column; what is no node stays. */
  default int[] of(int[] entries) {
    int limit = 0;
    for (int entry : entries) {
      limit = Math.max(limit, entry + 1);
    }
    // First a mark for each node that occurs, then its image.
    int[] table = new int[limit];
    for (int entry : entries) {
      if (Column.isNode(entry)) {
        table[entry] = 1;
      }
    }
    int[] distinct = States.support(table).stream().toArray();
    int[] images = images(distinct);
    for (int i = 0; i < distinct.length; i++) {
      table[distinct[i]] = images[i];
    }
    int[] replaced = new int[entries.length];
    for (int i = 0; i < entries.length; i++) {
      replaced[i] = Column.isNode(entries[i]) ? table[entries[i]] : entries[i];
    }
    return replaced;
  }

  /** The image of a column of so many states, which is undefined where it divides by zero. */
  default Column of(Column column, int states) {
    if (column instanceof Column.Subset) {
      return column;
    }
    try {
      return column instanceof Column.Table table
          ? new Column.Table(of(table.nodes()), table.fault(), of(table.outcomes()))
          : new Column.Uniform(of(new int[] {column.at(0)})[0]);
    } catch (ArithmeticException e) {
      Substitution oneByOne =
          distinct -> Arrays.stream(distinct).map(this::imageOrUndefined).toArray();
      return new Column.Table(
          oneByOne.of(IntStream.range(0, states).map(column::at).toArray()),
          "the property has no value at this point: " + e.getMessage(),
          oneByOne.of(column.outcomes()));
    }
  }

  private @Nullable Outcomes of(@Nullable Outcomes outcomes) {
    return outcomes == null ? null : outcomes.withNodes(this::of);
  }

  private int imageOrUndefined(int node) {
    try {
      return images(new int[] {node})[0];
    } catch (ArithmeticException e) {
      return Column.UNDEFINED;
    }
  }
}
