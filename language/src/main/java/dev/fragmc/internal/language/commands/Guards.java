package dev.fragmc.internal.language.commands;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.CodeCompiler;
import dev.fragmc.internal.language.typed.Term;
import java.util.List;

/** Finds the guards that hold in a state, without testing most of the others. Thread-safe. */
interface Guards {
  static Guards of(List<Term> terms, CodeCompiler compiler, Monitor monitor) {
    return terms.size() <= GuardTable.MAX_GUARDS
        ? new GuardTable(terms, compiler, monitor)
        : GuardIndex.of(terms, compiler, monitor);
  }

  /**
   * Writes the indices of the guards that hold into {@code found}, ascending, and counts them. With
   * {@code orUndefined} those that have no value are among them; else they throw {@code NoValue}.
   */
  int find(long[] state, int[] found, boolean orUndefined);

  /** Throws {@code NoValue} if a guard that was found has none. */
  void requireValue(int index, long[] state);
}
