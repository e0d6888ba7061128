package dev.fragmc.internal.runtime.code;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.runtime.CoredForm;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;

/** Writes what a numeric core needs in C, Java or Python: the solver, and a property's tape. */
final class CoreWriter {
  /** For the comment at the top. */
  static final List<String> METHOD =
      List.of(
          "Properties with a numeric core solve sparse linear systems at each point: by"
              + " elimination",
          "without subtraction, which is accurate however rare an event is, or by BiCGSTAB,"
              + " accepted",
          "only where its residual proves a relative error below 1e-9. The systems' weights and"
              + " the",
          "formula around them are computed in doubles. Derivatives come from the adjoint, and"
              + " have",
          "no proved bound. Such a property is NaN at a point that is not valid or makes a"
              + " transition",
          "vanish, where cancellation leaves fewer than about 7 digits, and where doubles or"
              + " memory",
          "do not suffice. Its _holds is then false. Calls from several threads are safe.");

  private static final List<String> PARTS = List.of("linear", "system", "tape");
  private static final int LINE = 90;

  /** C99 promises strings of 4,095 characters, and a class file holds 65,535. */
  private static final int C_LINES = 45;

  private static final int JAVA_LINES = 700;

  /** The solver binds these itself, since a property of such a name would hide them. */
  private static final String BUILTINS =
      "ImportError, RuntimeError, abs, all, any, bool, dict, enumerate, float, getattr, int, len,"
          + " list, map, max, min, ord, range, reversed, sorted, str, sum, tuple";

  private final Export export;
  private final Function<Core, SystemPlan> planner;
  private final Monitor monitor;

  CoreWriter(Export export, Function<Core, SystemPlan> planner, Monitor monitor) {
    this.export = export;
    this.planner = planner;
    this.monitor = monitor;
  }

  /** The solver, or nothing if no property needs it. */
  String solver(Export.Language language) {
    if (!export.hasCore()) {
      return "";
    }
    return switch (language) {
      case C -> "\n#ifndef FRAGMC_CORE\n#define FRAGMC_CORE\n" + source("c", ".c") + "#endif\n";
      case JAVA ->
          "\n  // The solver. It runs a tape of steps, some of which solve a sparse system.\n"
              + "  private static final class _Core {\n"
              + indented(javaSource())
              + "  }\n";
      case PYTHON ->
          "\n\ndef _solver():\n    from builtins import "
              + BUILTINS
              + "\n\n"
              + indented(
                  source("python", ".py")
                      .replaceAll("(?m)^from \\.\\w+ import (\\([^)]*\\)|.*)\n", ""))
              + "\n    return Tape\n\n\n_Tape = _solver()\n";
      case MATLAB, LATEX -> throw new IllegalArgumentException("no solver in " + language);
    };
  }

  /** The exported class may have the name of one that the solver uses. */
  private String javaSource() {
    String name = export.name();
    String source = source("java", ".txt");
    return Set.of("Math", "Double", "Integer", "Runtime").contains(name)
        ? source.replaceAll("\\b" + name + "\\b", "java.lang." + name)
        : source;
  }

  /** Appends a tape in C or Java, and gives the call that runs it, with %s for the derivatives. */
  String curly(CoredForm form, int index, boolean java, StringBuilder text) {
    Tape tape = new Tape(form, export.document(), planner, monitor);
    List<String> lines = lines(tape);
    String name = java ? "_Data" + index : export.name() + "__tape" + index;
    text.append(
        java
            ? "\n  private static final class "
                + name
                + " {\n    static final _Core._Tape TAPE = new _Core._Tape("
                + tape.count()
                + ", new String[] {\n"
            : "\nstatic const char *const " + name + "[] = {\n");
    for (int i = 0; i < lines.size(); i++) {
      boolean ends = (i + 1) % (java ? JAVA_LINES : C_LINES) == 0 || i + 1 == lines.size();
      text.append(java ? "      " : "  ").append(lines.get(i));
      text.append(ends ? ",\n" : java ? " +\n" : "\n");
    }
    text.append(java ? "    });\n  }\n" : "  NULL\n};\n");
    return (java ? name + ".TAPE.evaluate(" : "core__evaluate(" + name + ", " + tape.count() + ", ")
        + "x, %s, "
        + form.parameters()
        + ")";
  }

  /** Appends a tape in Python, and gives its name. */
  String python(CoredForm form, int index, StringBuilder text) {
    String name = "_tape" + index;
    text.append("\n\n").append(name).append(" = _Tape(\n");
    for (String line : lines(new Tape(form, export.document(), planner, monitor))) {
      text.append("    ").append(line).append('\n');
    }
    text.append("    , (");
    form.usedParameters().stream().forEach(used -> text.append(used).append(", "));
    text.append("))\n");
    return name;
  }

  private static List<String> lines(Tape tape) {
    String text = tape.text();
    List<String> lines = new ArrayList<>();
    for (int at = 0; at < text.length(); at += LINE) {
      lines.add('"' + text.substring(at, Math.min(text.length(), at + LINE)) + '"');
    }
    return lines;
  }

  private static String indented(String text) {
    return text.replaceAll("(?m)^(?=.)", "    ");
  }

  private static String source(String folder, String extension) {
    StringJoiner source = new StringJoiner("\n");
    for (String part : PARTS) {
      try (InputStream stream =
          requireNonNull(CoreWriter.class.getResourceAsStream(folder + "/" + part + extension))) {
        source.add(new String(stream.readAllBytes(), StandardCharsets.UTF_8).replace("\r", ""));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return source.toString();
  }
}
