package dev.fragmc.internal.algebra.reconstruction;

import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;

/**
 * Turns a program into a {@link Plan}. Its steps run forwards, each in the register of its own
 * number, and then those of its linear top backwards.
 */
final class Planner {
  private final Outline outline;
  private final Program program;
  private final LinearTop top;
  private final Plan plan;
  private final int one;

  /** A step that only one sum uses is never stored, but added straight to the step named here. */
  private final int[] destinations;

  private final boolean[] negated;

  /** The register of each step's weight in the output, or 0 if it has none. */
  private final int[] weights;

  private Planner(Outline outline, LinearTop top) {
    this.outline = outline;
    this.top = top;
    program = outline.program();
    plan = new Plan(outline.boxes());
    one = plan.constant(Rational.ONE);
    destinations = new int[program.size()];
    negated = new boolean[program.size()];
    weights = new int[program.size()];
  }

  static Plan of(Outline outline, LinearTop top) {
    Planner planner = new Planner(outline, top);
    planner.findDestinations();
    for (int step = 0; step < outline.program().size(); step++) {
      if (!top.steps().get(step)) {
        planner.forwards(step);
      }
    }
    planner.backwards();
    return planner.plan;
  }

  private void findDestinations() {
    // A step's only user, or -1 if it has several; steps are met after all their users.
    int[] users = new int[program.size()];
    users[program.output(0)] = -1;
    for (int step = users.length - 1; step >= 0; step--) {
      findDestination(step, users);
    }
  }

  private void findDestination(int step, int[] users) {
    destinations[step] = step;
    if (!program.isOperation(step)) {
      return;
    }
    int user = users[step];
    if (user > 0 && program.op(user).isAdditive() && !top.steps().get(user)) {
      destinations[step] = destinations[user];
      negated[step] =
          negated[user] != (program.op(user) == Op.SUBTRACT && program.right(user) == step);
    }
    users[program.left(step)] = users[program.left(step)] == 0 ? step : -1;
    users[program.right(step)] = users[program.right(step)] == 0 ? step : -1;
  }

  private void forwards(int step) {
    if (program.isConstant(step)) {
      plan.setConstant(step, program.constant(step).value());
      return;
    }
    if (program.isParameter(step)) {
      plan.setVariable(step);
      return;
    }
    Op op = program.op(step);
    int left = program.left(step);
    int right = program.right(step);
    if (!op.isAdditive()) {
      plan.addProduct(destinations[step], negated[step], left, multiplier(step));
      return;
    }
    if (destinations[left] == left) {
      plan.addProduct(destinations[step], negated[step], one, left);
    }
    if (destinations[right] == right) {
      plan.addProduct(destinations[step], negated[step] != (op == Op.SUBTRACT), one, right);
    }
  }

  /** The register by which a product or a quotient multiplies its left operand. */
  private int multiplier(int step) {
    int right = program.right(step);
    return program.op(step) == Op.MULTIPLY
        ? right
        : plan.constant(Rational.ONE.divide(program.constant(right).value()));
  }

  /** The result is the sum, over the steps just below the top, of each times its weight. */
  private void backwards() {
    int output = program.output(0);
    int result = plan.register();
    weights[output] = one;
    for (int step = output; step >= 0; step--) {
      if (top.steps().get(step)) {
        passWeightDown(step);
      } else if (weights[step] != 0) {
        plan.addProduct(result, false, weights[step], step);
      }
    }
  }

  private void passWeightDown(int step) {
    Op op = program.op(step);
    int left = program.left(step);
    int right = program.right(step);
    if (op.isAdditive()) {
      plan.addProduct(weightOf(left), false, one, weights[step]);
      plan.addProduct(weightOf(right), op == Op.SUBTRACT, one, weights[step]);
    } else if (Boxes.degree(outline.box(left), top.variable()) > 0) {
      plan.addProduct(weightOf(left), false, multiplier(step), weights[step]);
    } else {
      plan.addProduct(weightOf(right), false, left, weights[step]);
    }
  }

  private int weightOf(int step) {
    if (weights[step] == 0) {
      weights[step] = plan.register();
    }
    return weights[step];
  }
}
