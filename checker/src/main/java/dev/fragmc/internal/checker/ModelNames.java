package dev.fragmc.internal.checker;

import dev.fragmc.internal.abstraction.StateNames;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.fragmenter.SingleInputs;
import dev.fragmc.internal.language.explore.StateLayout;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/** The pins and the variables of a built model's states. */
final class ModelNames implements StateNames {
  private final StateLayout layout;
  private final IntFunction<long[]> packed;
  private final List<String> pins = new ArrayList<>();
  private final List<Column> columns = new ArrayList<>();

  /** {@code packed} reads the variables of a state of the chain. */
  ModelNames(
      List<Question> fragments,
      LabelledChain chain,
      StateLayout layout,
      IntFunction<long[]> packed) {
    this.layout = layout;
    this.packed = packed;
    for (Question fragment : fragments) {
      Column column = chain.columns().get(((Query.Atom) fragment.boundQuery()).column());
      if (column instanceof Column.Table table && !table.fault().isEmpty()) {
        throw Failures.input(table.fault());
      }
      pins.add(fragment.text());
      columns.add(column);
    }
  }

  @Override
  public List<String> pins() {
    return pins;
  }

  @Override
  public int pinOf(int origin) {
    for (int pin = 0; pin < columns.size(); pin++) {
      if (columns.get(pin).at(origin) == Circuit.ONE) {
        return pin;
      }
    }
    return SingleInputs.NO_GROUP;
  }

  @Override
  public Function<int[], String> namerAmong(int[] origins) {
    return new SharedValues(layout, packed, origins);
  }
}
