package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import java.util.List;
import java.util.Map;

/**
 * Where a format declares its variables and binds its expressions. A role names one in messages.
 */
public final class Scope {
  private final Names names;
  private final Binder binder;

  Scope(Names names) {
    this.names = names;
    binder = new Binder(names, Map.of(), null);
  }

  Names names() {
    return names;
  }

  public Monitor monitor() {
    return names.monitor();
  }

  /** The constants that are left open, after all that the user has said of them. */
  public List<String> parameters() {
    return names.parameters();
  }

  /** Lets expressions name what a state holds. */
  public void declare(String name, Term.Read read, Place place) {
    names.addVariable(name, read, place);
  }

  /** Gives a meaning to a name that the format has made up, or a new one to a variable's. */
  public void define(String name, Term term) {
    names.define(name, term);
  }

  /** Fixes a parameter at the point, or fails; the model is then bound again. */
  public void pin(String parameter, Place place, String role) {
    binder.pin(parameter, place, role);
  }

  /** Gives a label that no expression defines its term. It overrides one that is built in. */
  public void defineLabel(String label, Term term) {
    names.define(nameOfLabel(label), term);
  }

  /** The name by which an expression refers to such a label. */
  public static String nameOfLabel(String label) {
    return '"' + label + '"';
  }

  /** A term of the given type; an int serves as a double. */
  public Term bind(Expr expr, Type wanted, String role) {
    return binder.bind(expr, wanted, role);
  }

  /** A term that shapes the state space, and so cannot depend on a parameter. */
  public Term structural(Expr expr, Type wanted, String role) {
    return binder.structural(expr, wanted, role);
  }

  /** A number that must be a rational function of the parameters. */
  public Term weight(Expr expr, String role) {
    return binder.weight(expr, role);
  }

  /** The value of an int or bool expression that is the same in all states. */
  public long constant(Expr expr, Type wanted, String role) {
    return binder.constant(expr, wanted, role);
  }
}
