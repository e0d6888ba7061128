package dev.fragmc.internal.runtime.code;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Derivatives;
import dev.fragmc.internal.algebra.EquationSystem;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.Entry;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes equations for {@code \input} into a LaTeX document. It needs no package. */
final class LatexWriter {
  private static final Pattern TOKEN =
      Pattern.compile("[A-Za-z_]\\w*|[\\d.]+(?:[eE][-+]?\\d+)?|\\S");
  private static final Set<String> GREEK =
      Set.of(
          "alpha", "beta", "gamma", "delta", "epsilon", "theta", "kappa", "lambda", "mu", "nu",
          "pi", "rho", "sigma", "tau", "phi", "omega");

  /** A longer quotient keeps its slash, as a fraction cannot be broken across lines. */
  private static final int MAX_FRACTION = 200;

  private final List<String> tokens;
  private int next;

  private LatexWriter(String expression) {
    tokens = TOKEN.matcher(expression + ")").results().map(match -> match.group()).toList();
  }

  static String text(Export export, Monitor monitor) {
    StringBuilder text = new StringBuilder();
    export
        .preamble()
        .forEach(line -> text.append("% ").append(Export.commentSafe(line)).append('\n'));
    for (Entry entry : export.entries()) {
      ClosedForm form = Export.solved(entry).form();
      text.append("\n\\begin{flushleft}\n\\texttt{")
          .append(escaped((entry.name().isEmpty() ? "" : entry.name() + ": ") + entry.property()))
          .append("}\\par\\smallskip\n");
      List<EquationSystem.Definition> equations = form.system().equations();
      for (int i = 0; i < equations.size(); i++) {
        if (i % 64 == 0) {
          monitor.progress(i, equations.size());
        }
        line(name(equations.get(i).name()), equations.get(i).expression(), text);
      }
      line(name("result"), form.system().formula(), text);
      if (export.gradients()) {
        int[] used = form.program().usedParameters().stream().toArray();
        List<String> heads =
            Stream.concat(
                    Stream.of(""),
                    Arrays.stream(used)
                        .mapToObj(
                            i ->
                                "\\frac{\\partial\\,\\mathit{result}}{\\partial "
                                    + name(export.document().parameters().get(i))
                                    + "}"))
                .toList();
        text.append("Its derivatives, with intermediate names of their own:\\par\\smallskip\n");
        derivatives(Derivatives.by(form.program(), used), heads, text, monitor);
      }
      if (export.hasHessian()) {
        secondDerivatives(export, form.program(), text, monitor);
      }
      text.append("\\end{flushleft}\n");
    }
    return text.toString();
  }

  private static void secondDerivatives(
      Export export, Program program, StringBuilder text, Monitor monitor) {
    List<String> names = export.secondNames();
    Circuit circuit = new Circuit(program.parameters(), false);
    int[] all = Derivatives.second(program, export.secondBy(), monitor).copyTo(circuit);
    List<String> heads = new ArrayList<>();
    IntArrayList nodes = new IntArrayList();
    for (int i = 0; i < names.size(); i++) {
      for (int j = i; j < names.size(); j++) {
        heads.add(
            "\\frac{\\partial^2\\mathit{result}}{\\partial "
                + name(names.get(i))
                + "\\,\\partial "
                + name(names.get(j))
                + "}");
        nodes.add(all[1 + i * names.size() + j]);
      }
    }
    text.append("Its second derivatives, again with names of their own:\\par\\smallskip\n");
    derivatives(new Program(circuit, nodes.toIntArray()), heads, text, monitor);
  }

  /** A line for each intermediate, and for each output that has a head. */
  private static void derivatives(
      Program program, List<String> heads, StringBuilder text, Monitor monitor) {
    for (EquationSystem.Definition equation : EquationWriter.definitions(program, heads)) {
      monitor.check();
      if (!equation.name().isEmpty()) {
        line(
            equation.name().startsWith("\\") ? equation.name() : name(equation.name()),
            equation.expression(),
            text);
      }
    }
  }

  private static void line(String left, String expression, StringBuilder text) {
    text.append("$\\displaystyle ")
        .append(left)
        .append(" = ")
        .append(new LatexWriter(expression).sum())
        .append("$\\par\\smallskip\n");
  }

  /** Reads up to and including the closing bracket. */
  private String sum() {
    StringBuilder sum = new StringBuilder();
    while (!tokens.get(next).equals(")")) {
      sum.append(
          "+-".contains(tokens.get(next))
              ? (next % 20 == 0 ? "\n" : " ") + tokens.get(next++) + " "
              : product());
    }
    next++;
    return sum.toString().strip();
  }

  private String product() {
    String product = power();
    String bare = unbracketed(product);
    while ("*/".contains(tokens.get(next))) {
      boolean quotient = tokens.get(next++).equals("/");
      boolean scientific = tokens.get(next).matches("[\\d.]+[eE].*");
      String right = power();
      boolean fraction =
          quotient && product.length() < MAX_FRACTION && right.length() < MAX_FRACTION;
      product =
          fraction
              ? "\\frac{" + bare + "}{" + unbracketed(right) + "}"
              : product
                  + (quotient ? " / " : " \\cdot ")
                  + (quotient && scientific ? "(" + right + ")" : right);
      bare = product;
    }
    return product;
  }

  private String power() {
    String token = tokens.get(next++);
    if ("+-".contains(token)) {
      return token + power();
    }
    String base =
        token.equals("(")
            ? "(" + sum() + ")"
            : ExpressionReader.isName(token)
                ? name(token)
                : token.replaceAll("[eE]\\+?(-?\\d+)", " \\\\cdot 10^{$1}");
    if (!tokens.get(next).equals("^")) {
      return base;
    }
    next++;
    return "{" + base + "}^{" + unbracketed(power()) + "}";
  }

  private static String unbracketed(String factor) {
    return factor.startsWith("(") ? factor.substring(1, factor.length() - 1) : factor;
  }

  private static String name(String name) {
    Matcher indexed = Pattern.compile("([A-Za-z]+)(\\d*)").matcher(name);
    if (!indexed.matches()) {
      return "\\mathit{" + name.replace("_", "\\_") + "}";
    }
    String stem = indexed.group(1);
    return (GREEK.contains(stem)
            ? "\\" + stem + " "
            : stem.length() == 1 ? stem : "\\mathit{" + stem + "}")
        + (name.length() == stem.length() ? "" : "_{" + indexed.group(2) + "}");
  }

  /** Any text as typewriter characters, none of which LaTeX takes for a command. */
  private static String escaped(String text) {
    return text.chars()
        .mapToObj(
            c ->
                c > '~' || c < ' '
                    ? "?"
                    : "\\{}$&#^_~%\"`".indexOf(c) >= 0
                        ? "\\symbol{" + c + "}"
                        : String.valueOf((char) c))
        .collect(Collectors.joining());
  }
}
