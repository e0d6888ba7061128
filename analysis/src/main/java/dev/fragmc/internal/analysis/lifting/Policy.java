package dev.fragmc.internal.analysis.lifting;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.Components;
import dev.fragmc.internal.numerics.SparsePattern;
import dev.fragmc.internal.numerics.linear.Flows;
import dev.fragmc.internal.numerics.linear.RoughSolver;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** A choice for each state of a {@link Relaxation}, and the linear systems that they make. */
final class Policy {
  /** A component of several states, and the flows that it was last given. */
  private record Part(RoughSolver solver, Flows flows) {}

  private final Relaxation chain;
  private final SparsePattern pattern;
  private final int threads;
  private final Monitor monitor;
  private final Map<Integer, Part> parts = new HashMap<>();

  /** Each state's choice, from its offset on. */
  final double[] choices;

  Policy(Relaxation chain, int threads, Monitor monitor) {
    this.chain = chain;
    this.threads = threads;
    this.monitor = monitor;
    pattern = chain.pattern;
    choices = new double[chain.offsets[pattern.rows()]];
  }

  double weight(int state, int entry) {
    return choices[chain.offsets[state] + entry - pattern.start(state)];
  }

  /** The weight with which a state is left. */
  double total(int state) {
    double total = 0;
    for (int i = 0, at = chain.offsets[state]; i < chain.menus[state].weights; i++) {
      total += choices[at + i];
    }
    return total;
  }

  private Part part(int component) {
    return parts.computeIfAbsent(component, this::newPart);
  }

  private Part newPart(int component) {
    int[] members = chain.members[component];
    int[] starts = new int[members.length + 1];
    IntArrayList targets = new IntArrayList();
    for (int i = 0; i < members.length; i++) {
      for (int e = pattern.start(members[i]); e < pattern.end(members[i]); e++) {
        if (chain.isInside(pattern.target(e), component)) {
          targets.add(chain.ranks[pattern.target(e)]);
        }
      }
      starts[i + 1] = targets.size();
    }
    SparsePattern inner = new SparsePattern(members.length, starts, targets.toIntArray());
    return new Part(
        new RoughSolver(inner, threads, monitor),
        new Flows(inner, new double[targets.size()], new double[members.length], 0));
  }

  /** A component's part, whose flows are those of the present choices. */
  private Part filled(int component) {
    Part part = part(component);
    int[] members = chain.members[component];
    double[] weights = part.flows().weights();
    for (int i = 0, at = 0; i < members.length; i++) {
      double leak = 0;
      for (int e = pattern.start(members[i]); e < pattern.end(members[i]); e++) {
        if (chain.isInside(pattern.target(e), component)) {
          weights[at++] = weight(members[i], e);
        } else {
          leak += weight(members[i], e);
        }
      }
      part.flows().leaks()[i] = leak;
    }
    return part;
  }

  RoughSolver solver(int component) {
    return part(component).solver();
  }

  boolean isDirect(int component) {
    return chain.members[component].length == 1 || solver(component).isDirect();
  }

  /** The value of some payoffs in each member, and then their long-run average if that is asked. */
  double[] solve(int component, double[] payoffs, double reduction) {
    if (payoffs.length == 1) {
      return new double[] {payoffs[0] / total(chain.members[component][0])};
    }
    Part part = filled(component);
    if (chain.core.isAverage()) {
      return part.solver().solveWithGain(part.flows(), payoffs, reduction);
    }
    part.solver().moveTo(part.flows());
    return part.solver().solve(payoffs, reduction);
  }

  private static SparsePattern used(Flows flows) {
    return flows.pattern().select(entry -> flows.weights()[entry] > 0);
  }

  int closedClasses(int component) {
    SparsePattern used = used(filled(component).flows());
    return new Components(used).bottom(used).cardinality();
  }

  /** The members, by rank, from which the choices never lead out of a component. */
  BitSet trapped(int component) {
    int[] members = chain.members[component];
    BitSet trapped = new BitSet();
    if (members.length == 1) {
      trapped.set(0, !(total(members[0]) > 0));
      return trapped;
    }
    Flows flows = filled(component).flows();
    SparsePattern used = used(flows);
    Components classes = new Components(used);
    for (int index = 0; index < classes.count(); index++) {
      int[] inside = classes.members(index);
      boolean free = false;
      for (int i : inside) {
        free |= flows.leaks()[i] > 0;
        for (int e = used.start(i); e < used.end(i); e++) {
          free |= classes.of(used.target(e)) != index && !trapped.get(used.target(e));
        }
      }
      for (int i : inside) {
        trapped.set(i, !free);
      }
    }
    return trapped;
  }

  /** Roughly the time in each state. A component that is not solved counts each entry once. */
  double[] times(BitSet solved) {
    double[] times = new double[pattern.rows()];
    if (chain.core.isAverage()) {
      Arrays.fill(times, 1.0 / times.length);
      return solved.get(0) ? solver(0).shares(filled(0).flows(), 1e-4) : times;
    }
    times[0] = 1;
    for (int component = chain.members.length - 1; component >= 0; component--) {
      int[] members = chain.members[component];
      double[] own = new double[members.length];
      double entering = 0;
      for (int i = 0; i < own.length; i++) {
        own[i] = times[members[i]];
        entering += own[i];
      }
      if (own.length > 1 && solved.get(component)) {
        own = solver(component).times(own, 1e-4);
      } else {
        for (int i = 0; i < own.length; i++) {
          double total = total(members[i]);
          own[i] = total > 0 ? entering / total : entering;
        }
      }
      for (int i = 0; i < own.length; i++) {
        int state = members[i];
        times[state] = own[i];
        for (int e = pattern.start(state); e < pattern.end(state); e++) {
          int target = pattern.target(e);
          if (target < times.length && !chain.isInside(target, component)) {
            times[target] += own[i] * weight(state, e);
          }
        }
      }
    }
    return times;
  }

  /** The nominal nanoseconds of all solves so far. */
  long work() {
    long work = 0;
    for (Part part : parts.values()) {
      work += part.solver().work();
    }
    return work;
  }
}
