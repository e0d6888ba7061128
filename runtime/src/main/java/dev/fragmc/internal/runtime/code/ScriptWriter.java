package dev.fragmc.internal.runtime.code;

import dev.fragmc.internal.algebra.Derivatives;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Entry;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes Python or MATLAB. Both use plain operators alone, so they work on whole arrays of points.
 */
final class ScriptWriter {
  private static final int MATLAB_NAME_LENGTH = 63;

  private final Export export;
  private final Monitor monitor;
  private final StringBuilder text = new StringBuilder();

  ScriptWriter(Export export, Monitor monitor) {
    this.export = export;
    this.monitor = monitor;
  }

  /**
   * A function for each property, which takes the parameters that it uses by name and ignores
   * others.
   */
  String python(CoreWriter cores) {
    export
        .preamble()
        .forEach(line -> text.append("# ").append(Export.commentSafe(line)).append('\n'));
    Identifiers identifiers = new Identifiers();
    List<String> parameters =
        export.document().parameters().stream().map(name -> identifiers.claim(name)).toList();
    text.append(
        "# Arguments may be numbers or NumPy arrays. A reserved word has an underscore added.\n\n"
            + "PARAMETERS = (");
    parameters.forEach(name -> text.append('"').append(name).append("\", "));
    text.append(")\n").append(cores.solver(Export.Language.PYTHON));
    List<String> names = export.functionNames(identifiers);
    for (int i = 0; i < names.size(); i++) {
      Entry entry = export.entries().get(i);
      if (entry.finding() instanceof Entry.Cored cored) {
        List<String> used =
            cored.form().usedParameters().stream().mapToObj(parameters::get).toList();
        writeCored(entry, names.get(i), used, cores.python(cored.form(), i + 1, text));
        continue;
      }
      Entry.Solved solved = Export.solved(export.entries().get(i));
      Program program = solved.form().program();
      int[] used = program.usedParameters().stream().toArray();
      String arguments =
          Arrays.stream(used)
              .mapToObj(index -> parameters.get(index) + ", ")
              .collect(Collectors.joining());
      text.append(
          "\n\ndef "
              + names.get(i)
              + "("
              + arguments
              + "**_others):\n    \"\"\""
              + Export.commentSafe(export.entries().get(i).property())
              + " \"\"\"\n");
      text.append("    return " + steps(program, parameters::get, "    _t", "", "").get(0) + "\n");
      if (solved.comparison() != null) {
        text.append(
            "\n\ndef "
                + names.get(i)
                + "_holds("
                + arguments
                + "**_others):\n    return "
                + Thresholds.test(names.get(i) + "(" + arguments + ")", solved.comparison())
                + "\n");
      }
      if (export.gradients()) {
        text.append(
            "\n\ndef "
                + names.get(i)
                + "_gradient("
                + arguments
                + "**_others):\n"
                + "    \"\"\"The derivative by each parameter that the value depends on.\"\"\"\n");
        List<String> outputs =
            steps(Derivatives.by(program, used), parameters::get, "    _t", "", "");
        text.append("    return {\n");
        for (int u = 0; u < used.length; u++) {
          text.append("        \"" + parameters.get(used[u]) + "\": " + outputs.get(u + 1) + ",\n");
        }
        text.append("    }\n");
      }
      if (export.hasHessian()) {
        writeHessian(program, names.get(i) + "_hessian(" + arguments, parameters);
      }
    }
    return text.toString();
  }

  private void writeHessian(Program program, String head, List<String> parameters) {
    int[] by = export.secondBy();
    text.append(
        "\n\ndef "
            + head
            + "**_others):\n    \"\"\"The second derivatives, by parameter and parameter.\"\"\"\n");
    List<String> outputs =
        steps(Derivatives.second(program, by, monitor), parameters::get, "    _t", "", "");
    text.append("    return {\n");
    for (int i = 0; i < by.length; i++) {
      StringJoiner row =
          new StringJoiner(", ", "        \"" + parameters.get(by[i]) + "\": {", "},\n");
      for (int j = 0; j < by.length; j++) {
        row.add('"' + parameters.get(by[j]) + "\": " + outputs.get(1 + i * by.length + j));
      }
      text.append(row);
    }
    text.append("    }\n");
  }

  private void writeCored(Entry entry, String name, List<String> used, String tape) {
    String arguments = used.stream().map(each -> each + ", ").collect(Collectors.joining());
    String formals = "(" + arguments + "**_others):\n";
    text.append("\n\ndef " + name + formals)
        .append("    \"\"\"" + Export.commentSafe(entry.property()) + " \"\"\"\n")
        .append("    return " + tape + ".evaluate(False, (" + arguments + "))[0]\n");
    Entry.Comparison comparison = entry.comparison();
    if (comparison != null) {
      text.append("\n\ndef " + name + "_holds" + formals)
          .append("    _value = " + name + "(" + arguments + ")\n")
          .append(
              "    return (_value == _value) & (" + Thresholds.test("_value", comparison) + ")\n");
    }
    if (export.gradients()) {
      text.append("\n\ndef " + name + "_gradient" + formals)
          .append("    \"\"\"The derivative by each parameter that the value depends on.\"\"\"\n")
          .append("    _found = " + tape + ".evaluate(True, (" + arguments + "))\n    return {\n");
      for (int i = 0; i < used.size(); i++) {
        text.append("        \"" + used.get(i) + "\": _found[" + (i + 1) + "],\n");
      }
      text.append("    }\n");
    }
  }

  /**
   * One function from a matrix with a row for each point to a struct with a field for each
   * property.
   */
  String matlab() {
    if (export.name().length() > MATLAB_NAME_LENGTH) {
      throw Failures.input(
          "a MATLAB function's name has at most "
              + MATLAB_NAME_LENGTH
              + " characters, and '"
              + export.name()
              + "' has "
              + export.name().length()
              + "; choose a shorter --name or --out");
    }
    text.append(
        "function "
            + (export.hasHessian()
                ? "[value, slope, bend]"
                : export.gradients() ? "[value, slope]" : "value")
            + " = "
            + export.name()
            + "(x)\n");
    export
        .preamble()
        .forEach(line -> text.append("% ").append(Export.commentSafe(line)).append('\n'));
    text.append("% x has a row for each point, and these columns:\n");
    List<String> parameters = export.document().parameters();
    for (int i = 0; i < parameters.size(); i++) {
      text.append("%   " + (i + 1) + " " + parameters.get(i) + "\n");
    }
    if (export.hasHessian()) {
      text.append(
          "% bend has a matrix for each point, by "
              + String.join(", ", export.secondNames())
              + "\n");
    }
    List<String> names =
        export.functionNames(
            new Identifiers(),
            entry -> MATLAB_NAME_LENGTH - (entry.comparison() == null ? 0 : "_holds".length()));
    for (int i = 0; i < names.size(); i++) {
      Entry.Solved solved = Export.solved(export.entries().get(i));
      Entry entry = export.entries().get(i);
      text.append("\n  % " + Export.commentSafe(entry.property()) + "\n");
      if (entry.name().length() > names.get(i).length()) {
        text.append("  % Its name is shortened from " + Export.commentSafe(entry.name()) + "\n");
      }
      Program program =
          export.gradients() ? Derivatives.of(solved.form().program()) : solved.form().program();
      List<String> outputs = steps(program, index -> "x(:, " + (index + 1) + ")", "  t", ".", ";");
      text.append(
          "  value." + names.get(i) + " = zeros(size(x, 1), 1) + " + outputs.get(0) + ";\n");
      if (solved.comparison() != null) {
        text.append(
            "  value."
                + names.get(i)
                + "_holds = "
                + Thresholds.test("value." + names.get(i), solved.comparison()).replace('!', '~')
                + ";\n");
      }
      text.append(export.gradients() ? "  slope." + names.get(i) + " = zeros(size(x));\n" : "");
      for (int column = 1; column < outputs.size(); column++) {
        text.append(
            outputs.get(column).equals("0.0")
                ? ""
                : "  slope."
                    + names.get(i)
                    + "(:, "
                    + column
                    + ") = "
                    + outputs.get(column)
                    + ";\n");
      }
      if (export.hasHessian()) {
        writeBend(solved.form().program(), "  bend." + names.get(i));
      }
    }
    return text.append("end\n").toString();
  }

  private void writeBend(Program program, String field) {
    int count = export.secondBy().length;
    List<String> outputs =
        steps(
            Derivatives.second(program, export.secondBy(), monitor),
            index -> "x(:, " + (index + 1) + ")",
            "  t",
            ".",
            ";");
    text.append(field + " = zeros(size(x, 1), " + count + ", " + count + ");\n");
    for (int at = 0; at < count * count; at++) {
      String entry = outputs.get(1 + at);
      text.append(
          entry.equals("0.0")
              ? ""
              : field
                  + "(:, "
                  + (at / count + 1)
                  + ", "
                  + (at % count + 1)
                  + ") = "
                  + entry
                  + ";\n");
    }
  }

  /** Appends an assignment for each operation, and gives the expression of each output. */
  private List<String> steps(
      Program program, IntFunction<String> parameter, String temporary, String dot, String end) {
    IntFunction<String> reference =
        step ->
            program.isParameter(step)
                ? parameter.apply(program.left(step))
                : temporary.strip() + step;
    for (int step = 0; step < program.size(); step++) {
      Export.checkpoint(program, step, monitor);
      if (program.isOperation(step)) {
        text.append(
            temporary
                + step
                + " = "
                + Export.operation(program, step, reference, dot)
                + end
                + "\n");
      }
    }
    return IntStream.range(0, program.outputCount())
        .mapToObj(i -> Export.operand(program, program.output(i), reference))
        .toList();
  }
}
