package dev.fragmc.internal.numerics.linear;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.Components;
import dev.fragmc.internal.numerics.SparsePattern;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How the equations of one pattern are solved: by components, each with its own {@link Method}. */
final class Plan {
  /** A component of several states, with the entries of the whole that stay inside it. */
  private record Part(int[] members, SparsePattern inner, int[] entries, Method method) {}

  private final SparsePattern pattern;
  private final Components components;
  private final Map<Integer, Part> parts = new LinkedHashMap<>();
  private final @Nullable Method whole;

  Plan(SparsePattern pattern, double memory, Monitor monitor) {
    this(pattern, new Components(pattern), memory, monitor);
  }

  Plan(SparsePattern pattern, Components components, double memory, Monitor monitor) {
    this.pattern = pattern;
    this.components = components;
    whole = components.count() == 1 ? new Method(pattern, memory, monitor) : null;
    int[] local = new int[pattern.rows()];
    for (int index = 0; whole == null && index < components.count(); index++) {
      if (components.size(index) > 1) {
        monitor.check();
        parts.put(index, part(index, local, memory, monitor));
      }
    }
  }

  private Part part(int index, int[] local, double memory, Monitor monitor) {
    int[] members = components.sortedMembers(index);
    int most = 0;
    for (int i = 0; i < members.length; i++) {
      local[members[i]] = i;
      most += pattern.end(members[i]) - pattern.start(members[i]);
    }
    int[] starts = new int[members.length + 1];
    int[] targets = new int[most];
    int[] entries = new int[most];
    int at = 0;
    for (int i = 0; i < members.length; i++) {
      for (int e = pattern.start(members[i]); e < pattern.end(members[i]); e++) {
        if (components.of(pattern.target(e)) == index) {
          targets[at] = local[pattern.target(e)];
          entries[at++] = e;
        }
      }
      starts[i + 1] = at;
    }
    SparsePattern inner = new SparsePattern(members.length, starts, targets);
    return new Part(members, inner, entries, new Method(inner, memory, monitor));
  }

  /** The method of a pattern that is one component. */
  Optional<Method> whole() {
    return Optional.ofNullable(whole);
  }

  private List<Method> methods() {
    return whole != null ? List.of(whole) : parts.values().stream().map(Part::method).toList();
  }

  boolean isDirect() {
    return methods().stream().allMatch(Method::isDirect);
  }

  /** The cost of one inversion and some solves, in the counts of a {@link Method}. */
  double cost(int solves) {
    return methods().stream().mapToDouble(method -> method.cost(solves)).sum();
  }

  void startOver() {
    methods().forEach(Method::startOver);
  }

  /** Turns to the direct method everywhere, and says whether that can be done. */
  boolean insistOnDirect(Monitor monitor) {
    methods().forEach(method -> method.insistOnDirect(monitor));
    return isDirect();
  }

  Inverse invert(Flows flows, int threads, Monitor monitor) {
    return whole != null
        ? whole.invert(flows, threads, monitor)
        : new ByComponents(flows, threads, monitor);
  }

  /** Substitutes from the last components back to the first. */
  private final class ByComponents implements Inverse {
    private final double[] weights;
    private final double[] totals;
    private final Map<Integer, Inverse> inverses = new HashMap<>();

    ByComponents(Flows flows, int threads, Monitor monitor) {
      weights = flows.weights();
      totals = flows.totals();
      parts.forEach(
          (index, part) -> {
            monitor.check();
            inverses.put(index, part.method().invert(within(index, part, flows), threads, monitor));
          });
    }

    private Flows within(int index, Part part, Flows flows) {
      double[] inner = new double[part.inner().entries()];
      for (int at = 0; at < inner.length; at++) {
        inner[at] = weights[part.entries()[at]];
      }
      double[] leaks = new double[part.members().length];
      for (int i = 0; i < leaks.length; i++) {
        int state = part.members()[i];
        leaks[i] = flows.leaks()[state];
        for (int e = pattern.start(state); e < pattern.end(state); e++) {
          leaks[i] += components.of(pattern.target(e)) == index ? 0 : weights[e];
        }
      }
      return new Flows(part.inner(), inner, leaks, flows.error());
    }

    @Override
    public double[] solve(double[] payoffs, double reduction) {
      double[] values = new double[payoffs.length];
      for (int index = 0; index < components.count(); index++) {
        if (components.size(index) == 1) {
          int state = components.root(index);
          values[state] = withSuccessors(state, payoffs, values) / totals[state];
          continue;
        }
        int[] members = requireNonNull(parts.get(index)).members();
        double[] own = new double[members.length];
        for (int i = 0; i < own.length; i++) {
          own[i] = withSuccessors(members[i], payoffs, values);
        }
        own = requireNonNull(inverses.get(index)).solve(own, reduction);
        for (int i = 0; i < own.length; i++) {
          values[members[i]] = own[i];
        }
      }
      return values;
    }

    /** The states of the same component still have the value 0. */
    private double withSuccessors(int state, double[] payoffs, double[] values) {
      double sum = payoffs[state];
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        sum += weights[e] * values[pattern.target(e)];
      }
      return sum;
    }

    @Override
    public double[] solveTransposed(double[] seeds, double reduction) {
      double[] entering = seeds.clone();
      double[] values = new double[seeds.length];
      for (int index = components.count() - 1; index >= 0; index--) {
        if (components.size(index) == 1) {
          int state = components.root(index);
          settle(state, entering[state] / totals[state], values, entering);
          continue;
        }
        int[] members = requireNonNull(parts.get(index)).members();
        double[] own = new double[members.length];
        for (int i = 0; i < own.length; i++) {
          own[i] = entering[members[i]];
        }
        own = requireNonNull(inverses.get(index)).solveTransposed(own, reduction);
        for (int i = 0; i < own.length; i++) {
          settle(members[i], own[i], values, entering);
        }
      }
      return values;
    }

    private void settle(int state, double value, double[] values, double[] entering) {
      values[state] = value;
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        entering[pattern.target(e)] += weights[e] * value;
      }
    }

    @Override
    public double roundings() {
      double count = 3.0 * (pattern.entries() + pattern.rows());
      for (Inverse inverse : inverses.values()) {
        count += inverse.roundings();
      }
      return count;
    }
  }
}
