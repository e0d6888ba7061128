package dev.fragmc.internal.cli.report;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.abstraction.Cut;
import dev.fragmc.internal.algebra.EquationSystem;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.markov.SolveReport;
import dev.fragmc.internal.markov.core.Budget;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.CoredForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.Remarks;
import dev.fragmc.internal.runtime.Value;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
      } else if (entry.finding() instanceof Entry.Cored cored) {
        printCore(cored);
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
    return heading(entry.name(), entry.property());
  }

  static String heading(String name, String property) {
    return (name.isEmpty() ? "" : '"' + name + "\": ") + Words.abridged(property, LINE);
  }

  private void printReport(SolveReport report) {
    SolveReport.Part top = report.top();
    if (report.alpha() == 0 && top.states() < report.states()) {
      line(
          "  "
              + Words.count(report.states(), "state")
              + " to solve: "
              + Words.grouped(report.states() - top.states())
              + " by elimination, and "
              + Words.grouped(top.states())
              + " by "
              + top.solver());
      return;
    }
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
            + " ("
            + setting(report.partitioner(), report.alpha())
            + ") and an abstract model of "
            + Words.count(top.states(), "state"));
    Table table = new Table("piece", "states", "parameters", "operations", "ms", "solver", "name");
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
            part.solver() + (part.reused() ? " (shape reused)" : ""),
            nameOf(part));
      } else if (i == SHOWN_OF_MANY) {
        table.add("(" + Words.grouped(parts.size() - SHOWN_OF_MANY - 1) + " more)");
      }
    }
    out.print(table.text("    "));
  }

  /** How a problem was cut up, in a word or two. */
  static String setting(String partitioner, int alpha) {
    if (partitioner.equals(Cut.Method.THRESHOLD.spelling())) {
      return "alpha " + alpha;
    }
    return partitioner.equals(SolveReport.NO_PARTITIONER) ? "as pinned" : partitioner;
  }

  private static String nameOf(SolveReport.Part part) {
    return (part.name() + (part.within() > 0 ? " (in f" + part.within() + ")" : "")).strip();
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
      printSystem(form.system());
    }
    line(
        "  "
            + Words.count(form.operations(), "operation")
            + (form.isExact() ? ", exact" : ", with rounded constants")
            + requirement(solved.comparison()));
  }

  private static String requirement(Entry.@Nullable Comparison comparison) {
    return comparison == null
        ? ""
        : "; the property holds where result "
            + comparison.relation().symbol()
            + " "
            + comparison.threshold();
  }

  private void printCore(Entry.Cored cored) {
    CoredForm form = cored.form();
    line(
        "  no closed form: "
            + cored.reason()
            + (cored.reason().startsWith(Budget.TOO_COSTLY)
                ? "; --solver elimination insists on one"
                : ""));
    List<CoredForm.Stage> stages = form.stages();
    int shown = full || stages.size() <= MAX_PARTS ? stages.size() : SHOWN_OF_MANY;
    for (CoredForm.Stage stage : stages.subList(0, shown)) {
      Core core = stage.core();
      line(
          "  "
              + String.join(
                  ", ", Arrays.stream(stage.unknowns()).mapToObj(form.names()::get).toList())
              + ": from a sparse system of "
              + Words.count(core.states(), "equation")
              + " in "
              + Words.count(core.labels().length, "distinct weight")
              + ", solved at each point");
    }
    if (shown < stages.size()) {
      line("  (" + Words.count(stages.size() - shown, "more system") + ")");
    }
    Optional<List<String>> formula =
        full ? Optional.empty() : EquationWriter.inline(form.formula(), SCREEN);
    if (formula.isPresent()) {
      printEquation("result", formula.get().get(0));
    } else if (full || form.operations() <= MAX_WRITTEN_OPERATIONS) {
      printSystem(form.text().first());
    }
    line(
        "  "
            + Words.count(form.operations(), "operation")
            + " outside the systems"
            + requirement(cored.comparison()));
  }

  private void printSystem(EquationSystem system) {
    List<EquationSystem.Definition> equations = system.equations();
    int hidden = full || equations.size() <= SCREEN ? 0 : equations.size() - SHOWN_OF_MANY;
    if (hidden > 0) {
      line("  (" + Words.count(hidden, "equation") + " before these; " + HINT + ")");
    }
    equations
        .subList(hidden, equations.size())
        .forEach(equation -> printEquation(equation.name(), equation.expression()));
    printEquation("result", system.formula());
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
