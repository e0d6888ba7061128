package dev.fragmc.internal.runtime;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.SolveReport;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One property and what is known of it. Its name may be empty.
 *
 * @param query the property itself, for answering it on the chain at a point
 */
public record Entry(
    String name,
    String property,
    boolean truthValued,
    Finding finding,
    @Nullable Query query,
    List<SolveReport> reports) {
  /** What holds at all graph-preserving points. */
  public sealed interface Finding {}

  /** A formula. With a comparison, the property is true where the formula's value satisfies it. */
  public record Solved(ClosedForm form, @Nullable Comparison comparison) implements Finding {}

  /** A formula over sparse linear systems, which are there for the given reason. */
  public record Cored(CoredForm form, @Nullable Comparison comparison, String reason)
      implements Finding {}

  /**
   * A value that is no formula and does not depend on the parameters: a truth value, an infinity,
   * or a number from a numerical method, with its error bound as in {@link Reading}.
   */
  public record Fixed(Value value, double errorBound) implements Finding {
    public Fixed(Value value) {
      this(value, 0);
    }
  }

  /** No closed form, for the given reason; the value is computed at each point. */
  public record Deferred(String reason) implements Finding {}

  /** No answer at all. */
  public record Failed(FragmcException failure) implements Finding {}

  /** A relation to a threshold. */
  public record Comparison(Operator relation, Constant threshold) {}

  /** The name if there is one, else the text. */
  public String title() {
    return name.isEmpty() ? property : name;
  }

  /** The threshold that the formula is compared with, if any. */
  public @Nullable Comparison comparison() {
    return finding instanceof Solved solved
        ? solved.comparison()
        : finding instanceof Cored cored ? cored.comparison() : null;
  }

  /** Whether the numeric engine solved some of it. */
  public boolean hasNumericPart() {
    for (SolveReport report : reports) {
      if (report.isNumeric()) {
        return true;
      }
    }
    return false;
  }

  /** Whether a value takes a solve at each point. */
  public boolean isSolvedAtEachPoint() {
    return finding instanceof Deferred || finding instanceof Cored;
  }

  public Optional<ClosedForm> form() {
    return finding instanceof Solved solved ? Optional.of(solved.form()) : Optional.empty();
  }
}
