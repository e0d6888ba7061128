package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.model.Requirement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that an analysis found.
 *
 * @param circuit holds the nodes of {@code requirements} and {@code chain}
 * @param chain the lumped chain, for what closed forms cannot answer; absent if nothing needs it
 * @param origin what it was computed from, as far as that is known
 * @param integers the parameters that take whole numbers only, and have no derivative
 */
public record Document(
    ModelSize size,
    Circuit circuit,
    List<Requirement> requirements,
    @Nullable LabelledChain chain,
    List<Entry> entries,
    Origin origin,
    List<String> integers) {
  /**
   * The model as it was built.
   *
   * @param complete false if states that matter to no property were left unexplored
   * @param lumpedStates the states left by lumping for all properties at once
   */
  public record ModelSize(
      boolean continuous, long states, long transitions, boolean complete, long lumpedStates) {}

  /** A document whose parameters are all real. */
  public Document(
      ModelSize size,
      Circuit circuit,
      List<Requirement> requirements,
      @Nullable LabelledChain chain,
      List<Entry> entries,
      Origin origin) {
    this(size, circuit, requirements, chain, entries, origin, List.of());
  }

  /** A document of unknown origin. */
  public Document(
      ModelSize size,
      Circuit circuit,
      List<Requirement> requirements,
      @Nullable LabelledChain chain,
      List<Entry> entries) {
    this(size, circuit, requirements, chain, entries, Origin.UNKNOWN);
  }

  public Document from(Origin source) {
    return new Document(size, circuit, requirements, chain, entries, source, integers);
  }

  public Document withEntries(List<Entry> others) {
    return new Document(size, circuit, requirements, chain, others, origin, integers);
  }

  public Document withChain(LabelledChain other) {
    return new Document(size, circuit, requirements, other, entries, origin, integers);
  }

  public Document withIntegers(List<String> names) {
    return new Document(size, circuit, requirements, chain, entries, origin, names);
  }

  public boolean isInteger(int parameter) {
    return integers.contains(parameters().get(parameter));
  }

  /** Refuses a point that gives one of the {@link #integers} another number. */
  public void requireWhole(Point point) {
    for (String name : integers) {
      String text = point.text(parameters().indexOf(name));
      if (text != null && !Rational.parse(text).isWhole()) {
        throw Point.notWhole(name, text);
      }
    }
  }

  public List<String> parameters() {
    return circuit.parameters();
  }

  /** The conditions on sums of probabilities, such as p+q=1. */
  public List<String> conditions() {
    List<String> conditions = new ArrayList<>();
    for (Requirement requirement : requirements) {
      if (requirement.kind() == Requirement.Kind.SUM) {
        conditions.add(EquationWriter.describe(circuit, requirement.node()) + "=1");
      }
    }
    return conditions;
  }

  /** The entry with this name, text or number from 1, which may follow a #. */
  public int indexOf(String wanted) {
    for (int i = 0; i < entries.size(); i++) {
      if (entries.get(i).title().equals(wanted) || entries.get(i).property().equals(wanted)) {
        return i;
      }
    }
    int number = wanted.matches("#?[1-9]\\d{0,8}") ? Integer.parseInt(wanted.replace("#", "")) : 0;
    if (number > 0 && number <= entries.size()) {
      return number - 1;
    }
    throw Failures.input(
        "the result has no property '"
            + wanted
            + "', only "
            + Words.some(entries.stream().map(Entry::title).toList()));
  }
}
