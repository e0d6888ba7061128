package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.EquationSystem;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A formula, as equations to read and as a program to evaluate. Where the equations are a reduced
 * fraction, the program is still the circuit from elimination, as the fraction can cancel badly.
 */
public final class ClosedForm {
  private final Program program;
  private final Naming naming;
  private final boolean exact;
  private final boolean rewritten;
  private @Nullable EquationSystem system;
  private @Nullable EquationSystem stableSystem;

  /** The formula of a program, whose equations are named as given. */
  public ClosedForm(Program program, Naming naming) {
    this(program, naming, null, false);
  }

  private ClosedForm(
      Program program, Naming naming, @Nullable EquationSystem system, boolean rewritten) {
    this.program = program;
    this.naming = naming;
    this.system = system;
    this.rewritten = rewritten;
    exact = system != null ? system.exact() : program.isExact();
  }

  /** The formula that a text spells out. */
  public static ClosedForm read(EquationSystem system, List<String> parameters) {
    Circuit circuit = new Circuit(parameters, false);
    return new ClosedForm(new Program(circuit, system.read(circuit)), new Naming(), system, false);
  }

  /** The same function, to be shown as other equations. */
  public ClosedForm shownAs(EquationSystem other) {
    return new ClosedForm(program, naming, other, true);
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

  /** The program's own equations, where they are not the ones shown. */
  public synchronized Optional<EquationSystem> stableSystem() {
    if (rewritten && stableSystem == null) {
      stableSystem = EquationWriter.system(program, naming);
    }
    return Optional.ofNullable(stableSystem);
  }
}
