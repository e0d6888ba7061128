package dev.fragmc.internal.abstraction;

import dev.fragmc.internal.common.Monitor;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Which pins made a fragment in a run, and which selectors gave a backend a piece. */
public final class Effects {
  private final Set<String> pins = ConcurrentHashMap.newKeySet();
  private final Set<String> rules = ConcurrentHashMap.newKeySet();

  /** Notes a fragment with this pin, which may be empty. */
  public void pinned(String pin) {
    pins.add(pin);
  }

  void applied(SolverChoice.Rule rule) {
    rules.add(rule.written());
  }

  /** Adds what another run used. */
  public void include(Effects other) {
    pins.addAll(other.pins);
    rules.addAll(other.rules);
  }

  /** Warns of each pin and selector that has had no effect. */
  public void warnOfIdle(StateNames names, SolverChoice choice, Monitor monitor) {
    warnOfIdlePins(names, monitor);
    warnOfIdleRules(choice, monitor);
  }

  public void warnOfIdlePins(StateNames names, Monitor monitor) {
    for (String pin : names.pins()) {
      if (!pins.contains(pin)) {
        monitor.warn(
            "no fragment has "
                + pin
                + ": it needs two connected states that are left to solve, and that no earlier"
                + " pin holds");
      }
    }
  }

  private void warnOfIdleRules(SolverChoice choice, Monitor monitor) {
    for (SolverChoice.Rule rule : choice.rules()) {
      if (!rules.contains(rule.written())) {
        monitor.warn(
            "--solver-for "
                + rule.written()
                + " gave "
                + rule.solver().name()
                + " no piece; the report lists the pieces, --partitioner makes them where the"
                + " model is solved whole, and the first selector that matches wins");
      }
    }
  }
}
