package dev.fragmc.internal.cli.report;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.EquationSystem;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.markov.SolveReport;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.Remarks;
import dev.fragmc.internal.runtime.Value;
import java.io.PrintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The text that {@code fragmc check} prints. */
public final class CheckReport {
  private static final int SCREEN = 60;
  private static final int SHOWN_OF_MANY = 8;
  private static final int MAX_PARTS = 12;
  private static final int MAX_DERIVATIVES = 20;
  private static final int LINE = 400;

  /** Naming the equations of a larger formula, only to show a few, is not worth the wait. */
  private static final int MAX_WRITTEN_OPERATIONS = 20_000;

  private static final String HINT = "--full prints them, --out FILE saves them";

  private final PrintWriter out;
  private final boolean full;
  private final boolean fractions;

  /** With {@code fractions}, an exact value is also printed as one. */
  public CheckReport(PrintWriter out, boolean full, boolean fractions) {
    this.out = out;
    this.full = full;
    this.fractions = fractions;
  }

  public void print(String modelName, Document document, List<Reading> readings) {
    print(modelName, document, null, readings);
  }

  /** The same with the gradients, for readings that have one at this point. */
  public void print(
      String modelName, Document document, @Nullable Point point, List<Reading> readings) {
    line(modelLine(modelName, document.size(), document.parameters().size()));
    if (!document.conditions().isEmpty()) {
      line(
          "The results hold where "
              + (full
                  ? String.join(", ", document.conditions())
                  : Words.some(document.conditions())));
    }
    for (int i = 0; i < readings.size(); i++) {
      Entry entry = document.entries().get(i);
      line("\n" + heading(entry));
      for (SolveReport report :
          entry
              .reports()
              .subList(0, full ? entry.reports().size() : Math.min(3, entry.reports().size()))) {
        printReport(report);
      }
      if (entry.finding() instanceof Entry.Solved solved) {
        printEquations(solved, readings.get(i));
      } else if (entry.finding() instanceof Entry.Deferred deferred) {
        line("  no closed form: " + deferred.reason());
      }
      printReading(readings.get(i));
      if (point != null && readings.get(i).gradient() != null) {
        int rows = full ? Integer.MAX_VALUE : MAX_DERIVATIVES;
        out.print(Sensitivities.table(document.parameters(), point, readings.get(i), rows));
      }
    }
  }

  public static String modelLine(String name, Document.ModelSize size, int parameters) {
    return name
        + ": "
        + (size.continuous() ? "CTMC, " : "DTMC, ")
        + Words.count(size.states(), "state")
        + (size.complete() ? "" : " (not explored past the targets)")
        + (size.lumpedStates() < size.states()
            ? " (" + Words.grouped(size.lumpedStates()) + " after lumping), "
            : ", ")
        + Words.count(size.transitions(), "transition")
        + ", "
        + Words.count(parameters, "parameter");
  }

  public static String heading(Entry entry) {
    return (entry.name().isEmpty() ? "" : '"' + entry.name() + "\": ")
        + Words.abridged(entry.property(), LINE);
  }

  private void printReport(SolveReport report) {
    SolveReport.Part top = report.top();
    if (report.alpha() == 0) {
      line(
          "  "
              + Words.count(report.states(), "state")
              + " to solve, as a whole, by "
              + top.solver()
              + " in "
              + milliseconds(top.seconds())
              + " ms");
      return;
    }
    line(
        "  "
            + Words.count(report.states(), "state")
            + " to solve, in "
            + Words.count(report.fragments().size(), "fragment")
            + " (alpha "
            + report.alpha()
            + ") and an abstract model of "
            + Words.count(top.states(), "state"));
    Table table = new Table("piece", "states", "parameters", "operations", "ms", "solver");
    List<SolveReport.Part> parts = report.parts();
    for (int i = 0; i < parts.size(); i++) {
      SolveReport.Part part = parts.get(i);
      if (full || parts.size() <= MAX_PARTS || i < SHOWN_OF_MANY || i == parts.size() - 1) {
        String name =
            part.role() == SolveReport.Role.FRAGMENT
                ? "f" + part.id()
                : part.id() > 0 ? "abstract f" + part.id() : "abstract";
        table.add(
            name,
            part.states(),
            part.parameters(),
            part.operations(),
            milliseconds(part.seconds()),
            part.solver() + (part.reused() ? " (shape reused)" : ""));
      } else if (i == SHOWN_OF_MANY) {
        table.add("(" + Words.grouped(parts.size() - SHOWN_OF_MANY - 1) + " more)");
      }
    }
    out.print(table.text("    "));
  }

  private static String milliseconds(double seconds) {
    return Words.grouped(Math.round(1000 * seconds));
  }

  private void printEquations(Entry.Solved solved, Reading reading) {
    ClosedForm form = solved.form();
    if (!full && form.operations() > MAX_WRITTEN_OPERATIONS) {
      line("  (the equations are too long to show; " + HINT + ")");
    } else if (form.operations() > 0
        || reading.value() == null
        || !form.program().usedParameters().isEmpty()) {
      List<EquationSystem.Definition> equations = form.system().equations();
      int hidden = full || equations.size() <= SCREEN ? 0 : equations.size() - SHOWN_OF_MANY;
      if (hidden > 0) {
        line("  (" + Words.count(hidden, "equation") + " before these; " + HINT + ")");
      }
      equations
          .subList(hidden, equations.size())
          .forEach(equation -> printEquation(equation.name(), equation.expression()));
      printEquation("result", form.system().formula());
    }
    Entry.Comparison comparison = solved.comparison();
    line(
        "  "
            + Words.count(form.operations(), "operation")
            + (form.isExact() ? ", exact" : ", with rounded constants")
            + (comparison == null
                ? ""
                : "; the property holds where result "
                    + comparison.relation().symbol()
                    + " "
                    + comparison.threshold()));
  }

  private void printEquation(String name, String expression) {
    boolean cut = !full && expression.length() > 5 * LINE;
    line(
        "  "
            + name
            + " = "
            + (cut
                ? Words.abridged(expression, LINE)
                    + " ("
                    + Words.count(expression.length(), "character")
                    + "; "
                    + HINT
                    + ")"
                : expression));
  }

  private void printReading(Reading reading) {
    if (reading.failure() != null) {
      line("  not answered: " + reading.failure().getMessage());
    }
    if (reading.value() != null) {
      boolean fraction =
          fractions && reading.value() instanceof Value.Precise precise && precise.number().exact();
      line(
          "  value: "
              + describe(reading)
              + (fraction ? " (exactly " + ((Value.Precise) reading.value()).number() + ")" : ""));
    }
    if (reading.remarks().whyInfinite() != null) {
      line("  it is infinite because " + reading.remarks().whyInfinite());
    }
    reading.remarks().listings().forEach(this::printListing);
  }

  private void printListing(List<Remarks.Row> rows) {
    int shown = full ? rows.size() : Math.min(SCREEN, rows.size());
    line(
        "  "
            + (rows.isEmpty() ? "no state" : Words.count(rows.size(), "state"))
            + " listed"
            + (rows.isEmpty() ? "" : ":"));
    rows.subList(0, shown).forEach(row -> line("    " + row.state() + ": " + row.text()));
    if (shown < rows.size()) {
      line("    (" + Words.grouped(rows.size() - shown) + " more; --full prints them)");
    }
  }

  /** A value with what it was compared from and how far it may be off. */
  public static String describe(Reading reading) {
    return requireNonNull(reading.value()).text()
        + (reading.quantity() == null ? "" : " (from " + reading.quantity().text() + ")")
        + (reading.errorBound() == 0
            ? ""
            : Double.isNaN(reading.errorBound())
                ? " (an approximation with no error bound)"
                : " (error at most " + Numbers.text(reading.errorBound(), 2) + ")");
  }

  private void line(String text) {
    out.print(text + "\n");
  }
}
