package dev.fragmc.internal.markov.elimination;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;

/** Counts the work of one attempt at elimination, reports it, and ends the attempt past a limit. */
final class Effort {
  /** The attempt has made many more operations than an earlier one needed. */
  static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Exceeded() {
      super(null, null, false, false);
    }
  }

  private static final int WORK_PER_REPORT = 1 << 14;

  private final Circuit circuit;
  private final int allStates;
  private final long maxOperations;
  private final Monitor monitor;
  private long eliminated;
  private long unreported;

  private long total;

  Effort(Circuit circuit, int allStates, long maxOperations, Monitor monitor) {
    this.circuit = circuit;
    this.allStates = allStates;
    this.maxOperations = maxOperations;
    this.monitor = monitor;
  }

  /** The multiplications so far. */
  long total() {
    return total;
  }

  void spend(int states, long work) {
    eliminated += states;
    unreported += work + 1;
    total += work;
    if (circuit.operations() > maxOperations) {
      throw new Exceeded();
    }
    if (unreported > WORK_PER_REPORT) {
      unreported = 0;
      monitor.progress(Math.min(eliminated, allStates), allStates);
    }
  }
}
