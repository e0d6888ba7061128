package dev.fragmc.internal.language.listed;

import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.TypedModel;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;

/** The variables that a file names, and their values in each state. */
record Valuations(List<Variable> variables) {
  static final Valuations NONE = new Valuations(List.of());

  /** A variable with its value in each state; a bool has 0 or 1. */
  record Variable(String name, Type type, IntArrayList values, Place place) {
    TypedModel.Variable typed() {
      IntSummaryStatistics range = values.intStream().summaryStatistics();
      return type == Type.BOOL
          ? new TypedModel.Variable(name, type, 0, 1, 0)
          : new TypedModel.Variable(name, type, range.getMin(), range.getMax(), range.getMin());
    }
  }
}
