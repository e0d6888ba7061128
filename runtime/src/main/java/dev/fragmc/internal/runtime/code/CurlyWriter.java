package dev.fragmc.internal.runtime.code;

import dev.fragmc.internal.algebra.Derivatives;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Entry;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Writes C99 or Java. Parameters arrive in an array, so their names need not be legal in either.
 */
final class CurlyWriter {
  /** C has no limit on a function's size, but compilers slow down on long ones. */
  private static final int C_PART_SIZE = 2_000;

  private static final int PARTS_PER_CLASS = 30;
  private static final int NAMES_PER_STRING = 500;

  private final Export export;
  private final boolean java;
  private final CoreWriter cores;
  private final Monitor monitor;
  private final String margin;
  private final StringBuilder text = new StringBuilder();
  private int parts;

  CurlyWriter(Export export, boolean java, CoreWriter cores, Monitor monitor) {
    this.cores = cores;
    this.monitor = monitor;
    this.export = export;
    this.java = java;
    margin = java ? "  " : "";
  }

  String text() {
    export
        .preamble()
        .forEach(line -> text.append("// ").append(Export.commentSafe(line)).append('\n'));
    text.append(java ? "public final class " + export.name() + " {\n" : "\n");
    writeParameters();
    text.append(cores.solver(java ? Export.Language.JAVA : Export.Language.C));
    List<String> names = export.functionNames(new Identifiers());
    // The prefix keeps a property called "time" clear of C's library.
    for (int i = 0; i < names.size(); i++) {
      Entry entry = export.entries().get(i);
      String name = java ? names.get(i) : export.name() + "_" + names.get(i);
      if (entry.finding() instanceof Entry.Cored cored) {
        writeCored(entry, name, cores.curly(cored.form(), i + 1, java, text));
      } else {
        writeEntry(entry, name);
      }
    }
    return text.append(java ? "\n  private " + export.name() + "() {}\n}\n" : "").toString();
  }

  private void writeParameters() {
    List<String> parameters = export.document().parameters();
    if (!java) {
      String prefix = export.name().toUpperCase(Locale.ROOT);
      line("// The index of each parameter in x and in g.\nenum {");
      parameters.forEach(name -> line("  " + prefix + "_PARAMETER_" + name + ","));
      line("  " + prefix + "_PARAMETERS\n};");
      return;
    }
    StringJoiner chunks = new StringJoiner(",\n      ");
    for (int from = 0; from < parameters.size(); from += NAMES_PER_STRING) {
      chunks.add(
          '"'
              + String.join(
                  " ",
                  parameters.subList(from, Math.min(parameters.size(), from + NAMES_PER_STRING)))
              + '"');
    }
    line("/** The parameters in the order of x and g. */");
    line(
        "public static final java.util.List<String> PARAMETERS = java.util.List.of("
            + (parameters.isEmpty() ? "" : "String.join(\" \",\n      " + chunks + ").split(\" \")")
            + ");");
  }

  private void writeCored(Entry entry, String name, String call) {
    String visibility = java ? "public static " : "";
    String point = "(" + array("x", true);
    line("\n" + margin + "// " + Export.commentSafe(entry.property()));
    line(visibility + "double " + name + point + ") {");
    line("  return " + call.formatted(java ? "null" : "NULL") + ";");
    line("}");
    Entry.Comparison comparison = entry.comparison();
    if (comparison != null) {
      line(
          "\n"
              + margin
              + visibility
              + (java ? "boolean " : "int ")
              + name
              + "_holds"
              + point
              + ") {");
      line("  " + (java ? "final" : "const") + " double value = " + name + "(x);");
      line("  return value == value && " + Thresholds.test("value", comparison) + ";");
      line("}");
    }
    if (export.gradients()) {
      line("\n" + margin + "// The value, with its derivative by each parameter in g.");
      line(visibility + "double " + name + "_gradient" + point + ", " + array("g", false) + ") {");
      line("  return " + call.formatted("g") + ";");
      line("}");
    }
  }

  private void writeEntry(Entry entry, String name) {
    Entry.Solved solved = Export.solved(entry);
    String visibility = java ? "public static " : "";
    writeFunction(
        solved.form().program(),
        entry.property(),
        visibility + "double " + name + "(" + array("x", true) + ")",
        false);
    if (solved.comparison() != null) {
      line(
          "\n"
              + margin
              + visibility
              + (java ? "boolean " : "int ")
              + name
              + "_holds("
              + array("x", true)
              + ") {");
      line("  return " + Thresholds.test(name + "(x)", solved.comparison()) + ";");
      line("}");
    }
    if (export.gradients()) {
      writeFunction(
          Derivatives.of(solved.form().program()),
          "The value, with its derivative by each parameter in g.",
          visibility
              + "double "
              + name
              + "_gradient("
              + array("x", true)
              + ", "
              + array("g", false)
              + ")",
          true);
    }
    if (export.hasHessian()) {
      int count = export.secondBy().length;
      writeFunction(
          Derivatives.second(solved.form().program(), export.secondBy(), monitor),
          "The value, with its derivative by parameters i and j in g["
              + count
              + "*i+j]"
              + (Arrays.equals(
                      export.secondBy(),
                      IntStream.range(0, export.document().parameters().size()).toArray())
                  ? "."
                  : ", counting from 0 in " + String.join(", ", export.secondNames()) + "."),
          visibility
              + "double "
              + name
              + "_hessian("
              + array("x", true)
              + ", "
              + array("g", false)
              + ")",
          true);
    }
  }

  private void writeFunction(Program program, String comment, String head, boolean gradient) {
    Schedule schedule = new Schedule(program, java ? KernelCompiler.PART_SIZE : C_PART_SIZE);
    Map<Integer, IntArrayList> outputs = schedule.outputsByStep();
    List<String> calls =
        schedule.parts() == 1 ? List.of() : writeParts(schedule, outputs, gradient);
    line("\n" + margin + "// " + Export.commentSafe(comment));
    line(head + " {");
    if (!java) {
      line("  (void) x;" + (gradient ? " (void) g;" : ""));
    }
    if (gradient) {
      line("  for (int i = 0; i < " + (program.outputCount() - 1) + "; i++) g[i] = 0.0;");
    }
    if (calls.isEmpty()) {
      writeSteps(schedule, 0, outputs, "  ");
      line(
          "  return "
              + Export.operand(program, program.output(0), step -> reference(schedule, step, 0))
              + ";");
    } else {
      int size = schedule.slotCount() + 1;
      line(java ? "  final double[] w = new double[" + size + "];" : "  double w[" + size + "];");
      calls.forEach(call -> line("  " + call));
      line("  return w[" + schedule.slotCount() + "];");
    }
    line("}");
  }

  /**
   * Writes a method for each part, and gives the calls. In Java, classes of parts keep constant
   * pools small.
   */
  private List<String> writeParts(
      Schedule schedule, Map<Integer, IntArrayList> outputs, boolean gradient) {
    String formals =
        "("
            + array("x", true)
            + ", "
            + array("w", false)
            + (gradient ? ", " + array("g", false) : "")
            + ")";
    String actuals = gradient ? "(x, w, g);" : "(x, w);";
    List<String> calls = new ArrayList<>();
    for (int first = 0; first < schedule.parts(); first += PARTS_PER_CLASS) {
      String holder = "Parts_" + parts;
      List<String> own = new ArrayList<>();
      if (java) {
        line("\n  private static final class " + holder + " {");
      }
      for (int part = first; part < Math.min(schedule.parts(), first + PARTS_PER_CLASS); part++) {
        own.add("part" + parts + actuals);
        line(
            margin
                + "static void part"
                + parts++
                + formals
                + " {"
                + (java ? "" : "\n  (void) x; (void) w;" + (gradient ? " (void) g;" : "")));
        writeSteps(schedule, part, outputs, margin + "  ");
        line(margin + "}");
      }
      if (java) {
        line("  static void run" + formals + " { " + String.join(" ", own) + " }\n  }");
      }
      calls.addAll(java ? List.of(holder + ".run" + actuals) : own);
    }
    return calls;
  }

  private void writeSteps(
      Schedule schedule, int part, Map<Integer, IntArrayList> outputs, String indent) {
    Program program = schedule.program();
    IntFunction<String> reference = step -> reference(schedule, step, schedule.start(part));
    for (int step = schedule.start(part); step < schedule.end(part); step++) {
      Export.checkpoint(program, step, monitor);
      if (program.isOperation(step)) {
        line(
            indent
                + (java ? "final" : "const")
                + " double t"
                + step
                + " = "
                + Export.operation(program, step, reference, "")
                + ";");
      }
      if (schedule.slot(step) >= 0) {
        line(indent + "w[" + schedule.slot(step) + "] = t" + step + ";");
      }
      for (int output : outputs.getOrDefault(step, new IntArrayList()).toIntArray()) {
        String value = Export.operand(program, step, reference);
        if (output > 0 ? !value.equals("0.0") : schedule.parts() > 1) {
          line(
              indent
                  + (output > 0 ? "g[" + (output - 1) : "w[" + schedule.slotCount())
                  + "] = "
                  + value
                  + ";");
        }
      }
    }
  }

  private static String reference(Schedule schedule, int step, int start) {
    return schedule.program().isParameter(step)
        ? "x[" + schedule.program().left(step) + "]"
        : step >= start ? "t" + step : "w[" + schedule.slot(step) + "]";
  }

  private String array(String name, boolean readOnly) {
    return java ? "double[] " + name : (readOnly ? "const " : "") + "double " + name + "[]";
  }

  private void line(String line) {
    text.append(line.startsWith("\n") ? "" : margin).append(line).append('\n');
  }
}
