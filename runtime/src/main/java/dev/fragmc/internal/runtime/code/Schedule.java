package dev.fragmc.internal.runtime.code;

import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Scalars;
import dev.fragmc.internal.common.Failures;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HashMap;
import java.util.Map;

/**
 * A program cut into parts that each fit one method. A value that is needed in a later part has a
 * slot in a work array; slots are reused, which keeps that array small enough for a stack.
 */
final class Schedule {
  private final Program program;
  private final int partSize;
  private final int[] slots;
  private int slotCount;

  Schedule(Program program, int partSize) {
    this.program = program;
    this.partSize = partSize;
    int[] lastUse = new int[program.size()];
    for (int step = 0; step < lastUse.length; step++) {
      if (program.isOperation(step)) {
        lastUse[program.left(step)] = step;
        lastUse[program.right(step)] = step;
      }
    }
    slots = new int[lastUse.length];
    IntArrayList free = new IntArrayList();
    Map<Integer, IntArrayList> freedAfterPart = new HashMap<>();
    for (int step = 0; step < slots.length; step++) {
      if (step % partSize == 0) {
        free.addAll(freedAfterPart.getOrDefault(step / partSize - 1, new IntArrayList()));
      }
      boolean crosses = program.isOperation(step) && lastUse[step] / partSize > step / partSize;
      slots[step] = !crosses ? -1 : free.isEmpty() ? slotCount++ : free.popInt();
      if (crosses) {
        freedAfterPart
            .computeIfAbsent(lastUse[step] / partSize, part -> new IntArrayList())
            .add(slots[step]);
      }
    }
  }

  /** A constant as a double, or an error if it does not fit one. */
  static double literal(Program program, int step) {
    if (!fitsDouble(program, step)) {
      throw Failures.unsupported(
          "the formula has a constant beyond the range of a double; fragmc eval can still evaluate"
              + " it");
    }
    return program.constant(step).value().doubleValue();
  }

  static boolean fitsDouble(Program program, int step) {
    Rational exact = program.constant(step).value();
    return exact.signum() == 0 || Scalars.inRange(exact.doubleValue());
  }

  Program program() {
    return program;
  }

  int parts() {
    return (program.size() + partSize - 1) / partSize;
  }

  int start(int part) {
    return part * partSize;
  }

  int end(int part) {
    return Math.min(program.size(), (part + 1) * partSize);
  }

  int slotCount() {
    return slotCount;
  }

  /** A step's slot, or -1 if its own part is the last to need it. */
  int slot(int step) {
    return slots[step];
  }

  /** For each step that is an output, the indices of those outputs. */
  Map<Integer, IntArrayList> outputsByStep() {
    Map<Integer, IntArrayList> outputs = new HashMap<>();
    for (int i = 0; i < program.outputCount(); i++) {
      outputs.computeIfAbsent(program.output(i), step -> new IntArrayList()).add(i);
    }
    return outputs;
  }
}
