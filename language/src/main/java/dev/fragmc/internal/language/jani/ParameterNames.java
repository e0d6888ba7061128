package dev.fragmc.internal.language.jani;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.Scope;
import java.util.Map;
import java.util.regex.Pattern;

/** JANI allows any name, but formulae and result files take only letters, digits and _. */
final class ParameterNames {
  private static final Pattern PLAIN = Pattern.compile("[A-Za-z_]\\w*");
  private static final String[] GREEK =
      ("alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho"
              + " sigma sigma tau upsilon phi chi psi omega")
          .split(" ", -1);

  private ParameterNames() {}

  static boolean isPlain(String name) {
    return PLAIN.matcher(name).matches();
  }

  static String plain(String name) {
    StringBuilder spelt = new StringBuilder();
    for (char letter : name.replace('µ', 'μ').toCharArray()) {
      spelt.append(letter >= 'α' && letter <= 'ω' ? GREEK[letter - 'α'] : String.valueOf(letter));
    }
    return spelt.toString().replaceAll("\\W", "_").replaceFirst("^\\d", "_$0");
  }

  /** Tells of the names that stand in for the file's, unless the user has fixed those. */
  static void check(Map<String, Expr.Name> standIns, Scope scope) {
    for (String parameter : scope.parameters()) {
      if (!isPlain(parameter)) {
        throw Failures.input(
            Json.quoted(parameter)
                + " cannot be a parameter, as its name does not fit a formula; remove its value"
                + " from the file, or rename it");
      }
    }
    standIns.forEach(
        (name, plain) -> {
          if (scope
              .bind(new Expr.Name(name, plain.place()), Type.DOUBLE, "a constant")
              .isParametric()) {
            scope
                .monitor()
                .warn(
                    plain.place()
                        + ": the parameter "
                        + Json.quoted(name)
                        + " is called "
                        + plain.name()
                        + " in formulae and options");
          }
        });
  }
}
