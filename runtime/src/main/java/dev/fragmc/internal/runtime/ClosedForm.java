package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.EquationSystem;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import org.jspecify.annotations.Nullable;

/** A formula, both as a program to evaluate and as equations to read. */
public final class ClosedForm {
  private final Program program;
  private final Naming naming;
  private final boolean exact;
  private @Nullable EquationSystem system;

  public ClosedForm(Program program, Naming naming) {
    this.program = program;
    this.naming = naming;
    exact = program.isExact();
  }

  /** A formula whose text is given. */
  public ClosedForm(Program program, EquationSystem system) {
    this.program = program;
    this.system = system;
    naming = new Naming();
    exact = system.exact();
  }

  public Program program() {
    return program;
  }

  /** Whether no constant in the formula was rounded. */
  public boolean isExact() {
    return exact;
  }

  public synchronized long operations() {
    return system != null ? system.operations() : program.operations();
  }

  /** The equations, which are written when first asked for, as they can run to megabytes. */
  public synchronized EquationSystem system() {
    if (system == null) {
      system = EquationWriter.system(program, naming);
    }
    return system;
  }
}
