package dev.fragmc.solver;

import dev.fragmc.internal.solvers.Solutions;
import java.util.List;

/** A backend's answer for one piece. Get one from the methods here; do not implement it. */
public interface Solution {
  /**
   * The piece's results in order. An expression uses its parameters, decimals, {@code + - * /},
   * brackets and {@code ^} with a whole exponent. fragmc checks them before it relies on them.
   */
  static Solution of(List<String> expressions) {
    return new Solutions.Text(List.copyOf(expressions));
  }

  /** No answer; the reason is shown to the user. */
  static Solution failed(String reason) {
    return new Solutions.Failed(reason, false);
  }
}
