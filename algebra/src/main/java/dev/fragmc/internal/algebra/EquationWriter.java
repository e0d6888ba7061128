package dev.fragmc.internal.algebra;

import dev.fragmc.internal.common.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a program as equations. A step gets an equation if it has a name, is used twice, or would
 * make a line too long; the rest are inlined, so the text has exactly the program's operations.
 */
public final class EquationWriter {
  /** Bounds a line's length, and with it the depth of {@link #write}'s recursion. */
  private static final int OPERATIONS_PER_LINE = 16;

  private final Program program;
  private final boolean allDigits;
  private final @Nullable String[] names;

  private EquationWriter(Program program) {
    this.program = program;
    allDigits = program.isFine();
    names = new String[program.size()];
  }

  /** The system for the program's first output. */
  public static EquationSystem system(Program program, Naming naming) {
    return systems(program, naming).first();
  }

  /** The system for a first output, and the expressions of the later ones over its equations. */
  public record Systems(EquationSystem first, List<String> others) {}

  public static Systems systems(Program program, Naming naming) {
    EquationWriter writer = new EquationWriter(program);
    List<EquationSystem.Definition> equations = writer.equations(naming);
    List<String> others = new ArrayList<>();
    for (int i = 1; i < program.outputCount(); i++) {
      others.add(writer.text(program.output(i)));
    }
    return new Systems(
        new EquationSystem(
            equations,
            writer.text(program.output(0)),
            program.operations(),
            program.isExact(),
            writer.writtenError()),
        others);
  }

  /** The equations of all outputs, which get the given names. */
  public static List<EquationSystem.Definition> definitions(
      Program program, List<String> outputNames) {
    EquationWriter writer = new EquationWriter(program);
    List<EquationSystem.Definition> equations = writer.equations(new Naming());
    for (int i = 0; i < outputNames.size(); i++) {
      equations.add(
          new EquationSystem.Definition(outputNames.get(i), writer.text(program.output(i))));
    }
    return equations;
  }

  /**
   * Each output as one expression, or nothing if one would have more than {@code limit} operations.
   */
  public static Optional<List<String>> inline(Program program, int limit) {
    int[] sizes = new int[program.size()];
    for (int step = 0; step < sizes.length; step++) {
      sizes[step] =
          program.isOperation(step)
              ? 1 + sizes[program.left(step)] + sizes[program.right(step)]
              : 0;
      if (sizes[step] > limit) {
        return Optional.empty();
      }
    }
    EquationWriter writer = new EquationWriter(program);
    return Optional.of(
        IntStream.range(0, program.outputCount())
            .mapToObj(i -> writer.text(program.output(i)))
            .toList());
  }

  /** A node as one expression, cut short where it is long. For messages. */
  public static String describe(Circuit circuit, int node) {
    return Words.abridged(inOneLine(circuit, node, 50), 200);
  }

  /** A node's formula, followed by at most so many of the equations that it uses. */
  public static String inOneLine(Circuit circuit, int node, int maxEquations) {
    EquationSystem system = system(new Program(circuit, node), new Naming());
    StringJoiner where = new StringJoiner(", ", " where ", "").setEmptyValue("");
    system.equations().stream()
        .limit(maxEquations)
        .forEach(equation -> where.add(equation.name() + "=" + equation.expression()));
    return system.formula() + where;
  }

  private List<EquationSystem.Definition> equations(Naming naming) {
    int[] uses = new int[program.size()];
    for (int step = 0; step < uses.length; step++) {
      if (program.isOperation(step)) {
        uses[program.left(step)]++;
        uses[program.right(step)]++;
      }
    }
    for (int i = 0; i < program.outputCount(); i++) {
      uses[program.output(i)] += uses[program.output(i)] > 0 ? 1 : 0;
    }
    List<EquationSystem.Definition> equations = new ArrayList<>();
    Set<String> reserved = new HashSet<>();
    Map<String, Integer> counters = new HashMap<>();
    int[] inlined = new int[uses.length];
    for (int step = 0; step < uses.length; step++) {
      if (!program.isOperation(step)) {
        continue;
      }
      inlined[step] = 1 + inlined[program.left(step)] + inlined[program.right(step)];
      String name = naming.nameOf(program.origin(step));
      if (name == null
          && uses[step] > 0
          && (uses[step] > 1 || inlined[step] >= OPERATIONS_PER_LINE)) {
        String owner = naming.ownerOf(program.origin(step));
        name =
            isComplement(step)
                ? "not_" + text(program.right(step))
                : owner + "_" + counters.merge(owner, 1, Integer::sum);
      }
      if (name != null) {
        // Most weights need no name, and a model may have thousands of them and of parameters.
        if (reserved.isEmpty()) {
          reserved.addAll(program.parameters());
        }
        while (!reserved.add(name)) {
          name += "_";
        }
        equations.add(new EquationSystem.Definition(name, text(step)));
        names[step] = name;
        inlined[step] = 0;
      }
    }
    return equations;
  }

  /** Whether a step is 1 minus a parameter. */
  private boolean isComplement(int step) {
    int left = program.left(step);
    return program.op(step) == Op.SUBTRACT
        && program.isParameter(program.right(step))
        && program.isConstant(left)
        && program.constant(left).equals(Constant.ONE);
  }

  private String text(int step) {
    StringBuilder text = new StringBuilder();
    write(step, 0, text);
    return text.toString();
  }

  /** Writes a step, in brackets unless it binds at least as tightly as {@code binding}. */
  private void write(int step, int binding, StringBuilder text) {

    if (names[step] != null) {
      text.append(names[step]);
    } else if (program.isParameter(step)) {
      text.append(program.parameters().get(program.left(step)));
    } else if (program.isConstant(step)) {
      String number = program.constant(step).text(allDigits);
      boolean bracket = binding > 0 && (number.startsWith("-") || number.contains("/"));
      text.append(bracket ? "(" + number + ")" : number);
    } else {
      Op op = program.op(step);
      int own = op.isAdditive() ? 1 : 2;
      text.append(own < binding ? "(" : "");
      write(program.left(step), own, text);
      text.append(op.symbol());
      // Brackets on the right stay even where they seem idle: a+(1-p) must not become (a+1)-p.
      write(program.right(step), own + 1, text);
      text.append(own < binding ? ")" : "");
    }
  }

  private double writtenError() {
    double error = 0;
    for (int step = 0; program.error() > 0 && step < program.size(); step++) {
      error =
          program.isConstant(step)
              ? Math.max(error, program.constant(step).writtenError(allDigits))
              : error;
    }
    return error;
  }
}
