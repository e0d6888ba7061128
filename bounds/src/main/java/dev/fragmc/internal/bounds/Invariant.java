package dev.fragmc.internal.bounds;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.language.explore.Code;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.language.typed.Term;
import java.util.Optional;

/** The states that a submodel may contain, and their description as a PRISM expression. */
public record Invariant(String text, Code test) {
  public static final Invariant NONE = new Invariant("true", state -> 1);

  /** A condition that the user wrote. It must hold in the initial state. */
  public static Invariant of(Explorable model, Specification specification, Question written) {
    Term term =
        Optional.ofNullable(written.query())
            .flatMap(specification::termOf)
            .filter(found -> found.type() == Type.BOOL)
            .orElseThrow(
                () ->
                    Failures.input(
                        "--invariant must be a condition on the variables, such as x<=10 & y<=x"));
    Invariant invariant = new Invariant(written.text(), model.condition(term));
    if (!invariant.allows(model.initial())) {
      throw Failures.input(
          "--invariant "
              + written.text()
              + " is false in the initial state, so no submodel satisfies it");
    }
    return invariant;
  }

  boolean allows(long[] state) {
    return test.run(state) != 0;
  }
}
