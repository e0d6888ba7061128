package dev.fragmc.internal.language.written;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Monitor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Replaces the names that a format cannot hold, with a warning. */
record Renaming(Set<String> reserved, Monitor monitor) {
  static String unused(String wanted, Set<String> taken) {
    String name = wanted;
    while (taken.contains(name)) {
      name += "_";
    }
    return name;
  }

  /** Distinct identifiers for the names of one kind of thing. */
  List<String> of(String kind, Collection<String> names) {
    Set<String> taken = new HashSet<>(names);
    taken.addAll(reserved);
    List<String> legal = new ArrayList<>();
    for (String name : names) {
      String chosen = name;
      if (!ExpressionReader.isName(name) || reserved.contains(name)) {
        String plain = name.replaceAll("\\W", "_");
        chosen = unused(ExpressionReader.isName(plain) ? plain : "_" + plain, taken);
        taken.add(chosen);
        monitor.warn(
            "the "
                + kind
                + " '"
                + name
                + "' is written as '"
                + chosen
                + "', as the format cannot hold its name");
      }
      legal.add(chosen);
    }
    return legal;
  }

  /** The nodes as a program over parameters with legal names. */
  Program program(Circuit circuit, int[] nodes) {
    Program program = new Program(circuit, nodes);
    if (program.error() > 0) {
      monitor.warn("some constants are rounded, and a reader of the file will take them as exact");
    }
    List<String> names = of("parameter", circuit.parameters());
    if (names.equals(circuit.parameters())) {
      return program;
    }
    Circuit renamed = new Circuit(names, circuit.rounding());
    return new Program(renamed, program.instantiateExactly(renamed, renamed.parameterNodes()));
  }
}
