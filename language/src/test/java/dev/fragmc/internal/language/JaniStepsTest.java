package dev.fragmc.internal.language;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Compares random networks with an interpreter that follows the specification step by step. */
class JaniStepsTest {
  /** The last is transient, and starts at 1. */
  private static final List<String> NAMES = List.of("x", "y", "t");

  private static final int STEPS = 3;

  /** Sets a variable to (source + offset) % 3. */
  record Assignment(int variable, int source, int offset, int index) {}

  /** Enabled unless x has the barred value; its two destinations have 1/4 and 3/4. */
  record Edge(boolean joint, int barred, List<List<Assignment>> destinations) {}

  private final List<List<Edge>> automata = new ArrayList<>();

  @Property(seed = "1", tries = 30)
  void indicesAndRewardsOnStepsFollowTheSpecification(@ForAll long seed) {
    Random random = new Random(seed);
    automata.clear();
    for (int owner = 0; owner < 2; owner++) {
      List<Edge> edges = new ArrayList<>();
      for (int e = 0; e < 2; e++) {
        edges.add(
            new Edge(
                e == 0 || random.nextBoolean(),
                random.nextInt(5),
                List.of(assignments(owner, random), assignments(owner, random))));
      }
      automata.add(edges);
    }
    Checked checked =
        new Checked(
            JaniShorthand.json(
                """
                type: dtmc actions: [{name: a}]
                variables: [{name: x type: 0..2 initial-value: 0} {name: y type: 0..2 initial-value: 2} {name: t type: int transient: true initial-value: 1}]
                automata: [%s %s]
                system: {elements: [{automaton: a1} {automaton: a2}] syncs: [{synchronise: [a a]}]}
                properties: [{name: mean expression: {op: Emin exp: (+ (* t x) y) accumulate: [steps] step-instant: 3}}
                  {name: cheap expression: (Pmin {op: F exp: (= x 1) step-bounds: {upper: 3} reward-bounds: [{exp: (+ (* t x) y) accumulate: [steps] bounds: {upper: 3}}]})}]
                """
                    .formatted(text(automata.get(0)), text(automata.get(1)))),
            "");
    assertEquals(mean(0, 2, STEPS), checked.value(0).doubleValue(), 1e-12);
    assertEquals(cheap(0, 2, STEPS, 3), checked.value(1).doubleValue(), 1e-12);
  }

  /** Two automata never assign one variable under one index. */
  private static List<Assignment> assignments(int owner, Random random) {
    List<Assignment> assignments = new ArrayList<>();
    int indices = 1 + random.nextInt(3);
    for (int variable = 0; variable < NAMES.size(); variable++) {
      for (int index = 0; index < indices; index++) {
        if ((variable + index) % 2 == owner && random.nextBoolean()) {
          assignments.add(new Assignment(variable, random.nextInt(3), random.nextInt(3), index));
        }
      }
    }
    return assignments;
  }

  private static String text(List<Edge> edges) {
    StringBuilder text = new StringBuilder("{edges: [");
    for (Edge edge : edges) {
      text.append(
          "{%s guard: (≠ x %d) destinations: ["
              .formatted(edge.joint() ? "action: a" : "", edge.barred()));
      for (int d = 0; d < 2; d++) {
        text.append("{probability: ").append(0.25 + d / 2.0).append(" assignments: [");
        for (Assignment a : edge.destinations().get(d)) {
          text.append(
              "(:= %s (%% (+ %s %d) 3) %d)"
                  .formatted(
                      NAMES.get(a.variable()), NAMES.get(a.source()), a.offset(), a.index()));
        }
        text.append("]}");
      }
      text.append("]}");
    }
    return text.append("]}").toString();
  }

  record Step(double probability, int x, int y, int reward) {}

  private List<Step> steps(int x, int y) {
    List<List<Edge>> choices = new ArrayList<>();
    automata.stream()
        .flatMap(List::stream)
        .filter(edge -> !edge.joint())
        .forEach(edge -> choices.add(List.of(edge)));
    for (Edge first : automata.get(0)) {
      automata.get(1).stream()
          .filter(second -> first.joint() && second.joint())
          .forEach(second -> choices.add(List.of(first, second)));
    }
    choices.removeIf(choice -> choice.stream().anyMatch(edge -> edge.barred() == x));
    List<Step> steps = new ArrayList<>();
    for (List<Edge> choice : choices) {
      for (int picks = 0; picks < 1 << choice.size(); picks++) {
        double probability = 1.0 / choices.size();
        List<Assignment> all = new ArrayList<>();
        for (int i = 0; i < choice.size(); i++) {
          probability *= 0.25 + ((picks >> i) & 1) / 2.0;
          all.addAll(choice.get(i).destinations().get((picks >> i) & 1));
        }
        int[] values = {x, y, 1};
        for (int index = 0; index < 3; index++) {
          int[] before = values.clone();
          for (Assignment a : all) {
            if (a.index() == index) {
              values[a.variable()] = (before[a.source()] + a.offset()) % 3;
            }
          }
        }
        steps.add(new Step(probability, values[0], values[1], values[2] * values[0] + values[1]));
      }
    }
    return steps;
  }

  private double mean(int x, int y, int left) {
    return left == 0
        ? 0
        : steps(x, y).stream()
            .mapToDouble(
                step -> step.probability() * (step.reward() + mean(step.x(), step.y(), left - 1)))
            .sum();
  }

  private double cheap(int x, int y, int left, int budget) {
    if (budget < 0 || x == 1 || left == 0) {
      return budget >= 0 && x == 1 ? 1 : 0;
    }
    return steps(x, y).stream()
        .mapToDouble(
            step ->
                step.probability() * cheap(step.x(), step.y(), left - 1, budget - step.reward()))
        .sum();
  }
}
