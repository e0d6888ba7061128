package dev.fragmc.internal.checker;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Fraction;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.reconstruction.Expander;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.solvers.Fractions;
import java.util.Optional;

/** Turns the equations of a document into single reduced fractions. */
public final class Expansion {
  /** A few seconds' work, for a fraction of some thousand terms. */
  private static final long BUDGET = 5_000_000;

  /** As long again for a polynomial in few parameters, whose terms cost far less. */
  private static final long POLYNOMIAL_BUDGET = 5_000_000_000L;

  private static final int MAX_POLYNOMIAL_TERMS = 50_000;

  private Expansion() {}

  /** The entry with its formula expanded, or nothing if that would be huge. */
  public static Optional<Entry> of(Entry entry, Monitor monitor) {
    if (entry.finding() instanceof Entry.Cored) {
      monitor.warn(
          "--expand leaves a result with a numeric core as it is, since that is no fraction");
    }
    if (!(entry.finding() instanceof Entry.Solved solved)) {
      return Optional.of(entry);
    }
    monitor.phase("expanding the formula");
    Program program = shorterProgram(solved.form());
    return fraction(program, monitor)
        .map(
            fraction ->
                solved
                    .form()
                    .shownAs(fraction.expanded(program.parameters(), solved.form().isExact())))
        .map(
            form ->
                new Entry(
                    entry.name(),
                    entry.property(),
                    entry.truthValued(),
                    new Entry.Solved(form, solved.comparison()),
                    entry.query(),
                    entry.reports()));
  }

  /** Equations that are already a reduced fraction spare the work of reducing it again. */
  private static Program shorterProgram(ClosedForm form) {
    return form.operations() < form.program().operations()
        ? ClosedForm.read(form.system(), form.program().parameters()).program()
        : form.program();
  }

  private static Optional<Fraction> fraction(Program program, Monitor monitor) {
    return Expander.within(program, MAX_POLYNOMIAL_TERMS, POLYNOMIAL_BUDGET)
        .flatMap(expander -> expander.fraction(1, monitor))
        .or(() -> Fractions.of(program, BUDGET, monitor::check).map(all -> all.get(0)));
  }

  public static FragmcException tooLarge() {
    return Failures.limit(
        "--expand: as one fraction the formula would be huge, so its equations are given instead;"
            + " fix some parameters with --const, or leave --expand out");
  }
}
