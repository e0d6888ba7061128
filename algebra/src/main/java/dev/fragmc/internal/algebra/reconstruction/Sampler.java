package dev.fragmc.internal.algebra.reconstruction;

import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.algebra.Program;
import java.util.Arrays;

/** Evaluates a program's first output modulo one prime. */
final class Sampler {
  private final Program program;
  private final PrimeField field;
  private final int[] variables;
  private final long[] values;

  Sampler(Program program, int[] variables, PrimeField field) {
    this.program = program;
    this.variables = variables;
    this.field = field;
    values = new long[program.size()];
    for (int step = 0; step < values.length; step++) {
      values[step] = program.isConstant(step) ? field.of(program.constant(step).value()) : 0;
    }
  }

  /** The multiplications that one evaluation costs; an inverse takes about a hundred. */
  static long cost(Program program) {
    long cost = 0;
    for (int step = 0; step < program.size(); step++) {
      cost += program.isOperation(step) && program.op(step) == Op.DIVIDE ? 100 : 1;
    }
    return cost;
  }

  PrimeField field() {
    return field;
  }

  /** The value where variable i has the value {@code point[i]}. */
  long at(long[] point) {
    for (int step = 0; step < values.length; step++) {
      if (program.isOperation(step)) {
        values[step] =
            field.apply(program.op(step), values[program.left(step)], values[program.right(step)]);
      } else if (program.isParameter(step)) {
        values[step] = point[Arrays.binarySearch(variables, program.left(step))];
      }
    }
    return values[program.output(0)];
  }
}
