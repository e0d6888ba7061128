package dev.fragmc.internal.algebra.reconstruction;

import dev.fragmc.internal.algebra.Program;
import java.util.BitSet;

/**
 * The last steps of a program that only add up what depends on one variable, and scale it by what
 * does not. They can be run backwards from the output, as derivatives are, on weights that are free
 * of that variable. That divides their cost by its degree.
 *
 * @param terms how many coefficients the steps have together, if they are run forwards
 */
record LinearTop(BitSet steps, int variable, long terms) {
  static LinearTop none() {
    return new LinearTop(new BitSet(), 0, 0);
  }

  /** The one with the most terms, of any variable. */
  static LinearTop largest(Outline outline) {
    LinearTop largest = none();
    int variables = outline.variables().length;
    for (int variable = 0; variables > 1 && variable < variables; variable++) {
      LinearTop top = of(outline, variable);
      largest = top.terms > largest.terms ? top : largest;
    }
    return largest;
  }

  private static LinearTop of(Outline outline, int variable) {
    Program program = outline.program();
    BitSet linear = linearSteps(outline, variable);
    BitSet steps = new BitSet();
    long terms = 0;
    for (int step = linear.nextSetBit(0); step >= 0; step = linear.nextSetBit(step + 1)) {
      // A sum with no scaling below it runs forwards, so that it meets its weight only once.
      if (!program.op(step).isAdditive()
          || steps.get(program.left(step))
          || steps.get(program.right(step))) {
        steps.set(step);
        terms += Boxes.size(outline.box(step));
      }
    }
    return new LinearTop(steps, variable, terms);
  }

  /** The steps that are linear in what depends on a variable, as all that use them are. */
  private static BitSet linearSteps(Outline outline, int variable) {
    Program program = outline.program();
    BitSet linear = new BitSet();
    boolean[] needed = new boolean[program.size()];
    for (int step = program.size() - 1; step >= 0; step--) {
      if (!program.isOperation(step)) {
        continue;
      }
      if (!needed[step] && isLinear(outline, step, variable)) {
        linear.set(step);
      } else {
        needed[program.left(step)] = true;
        needed[program.right(step)] = true;
      }
    }
    return linear;
  }

  private static boolean isLinear(Outline outline, int step, int variable) {
    Program program = outline.program();
    boolean left = Boxes.degree(outline.box(program.left(step)), variable) > 0;
    boolean right = Boxes.degree(outline.box(program.right(step)), variable) > 0;
    return program.op(step).isAdditive() ? left || right : left != right;
  }
}
