package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Builtins;
import dev.fragmc.internal.language.syntax.Declarations.Abbreviation;
import dev.fragmc.internal.language.syntax.Declarations.ConstantDecl;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Parsing;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.logic.query.Operator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Resolves and type-checks expressions, under one module's renaming. */
final class Binder {
  /** What properties add to the expressions of models. */
  interface Extension {
    /** Binds an expression that only a property may contain. */
    Term bind(Expr expr);

    /** Makes a query of a call that no single state can evaluate. */
    Term nest(Operator operator, List<Term> operands, Type type, Place place);
  }

  private final Names names;
  private final Map<String, String> renaming;
  private final @Nullable Extension extension;
  private final Map<String, Term> formulas = new HashMap<>();
  private final Set<String> underway;
  private int revision;

  Binder(Names names, Map<String, String> renaming, @Nullable Extension extension) {
    this(names, renaming, extension, new LinkedHashSet<>());
  }

  private Binder(
      Names names,
      Map<String, String> renaming,
      @Nullable Extension extension,
      Set<String> underway) {
    this.names = names;
    this.renaming = renaming;
    this.extension = extension;
    this.underway = underway;
  }

  String renamed(String name) {
    return renaming.isEmpty() ? name : renaming.getOrDefault(name, name);
  }

  /** A term of the given type; an int serves as a double. {@code role} names it in messages. */
  Term bind(Expr expr, Type wanted, String role) {
    Term term = bind(expr);
    while (wanted == Type.INT && pinsAnInt(term, expr.place(), role)) {
      term = bind(expr);
    }
    if (term.type() != wanted && !(wanted == Type.DOUBLE && term.type() == Type.INT)) {
      throw expr.place()
          .error(
              role
                  + " must be "
                  + (wanted == Type.DOUBLE ? "a number" : Calls.described(wanted))
                  + ", not "
                  + Calls.described(term.type()));
    }
    return term;
  }

  /** A term that shapes the state space, and so cannot depend on a parameter. */
  Term structural(Expr expr, Type wanted, String role) {
    Term term = bind(expr);
    for (; term.isParametric(); term = bind(expr)) {
      pin(term.someParameter(), expr.place(), role);
    }
    return term.type() == wanted ? term : bind(expr, wanted, role);
  }

  void pin(String parameter, Place place, String role) {
    names.pin(parameter, place, role + " depends on the parameter '" + parameter + "'");
  }

  /** Where only an int fits, fixes a parameter that keeps a term from being one, and says so. */
  private boolean pinsAnInt(Term term, Place place, String role) {
    boolean pins =
        term.isParametric() && term.type() == Type.DOUBLE && names.mayBeInt(term.someParameter());
    if (pins) {
      pin(term.someParameter(), place, role);
    }
    return pins;
  }

  /** A number that must be a rational function of the parameters. */
  Term weight(Expr expr, String role) {
    while (true) {
      Term term = bind(expr, Type.DOUBLE, role);
      Calls.Obstacle obstacle = Calls.obstacle(term);
      if (obstacle == null) {
        return term;
      }
      names.pin(obstacle.parameter(), obstacle.call().place(), obstacle.describe(role));
    }
  }

  /** The value of an int or bool expression that is the same in all states. */
  long constant(Expr expr, Type wanted, String role) {
    Term term = structural(expr, wanted, role);
    if (term.readsState() || term instanceof Term.Nested) {
      throw expr.place().error(role + " must be constant");
    }
    try {
      return Calls.evaluate(term, variable -> 0).value().numerator().longValueExact();
    } catch (NoValue e) {
      throw e.error();
    }
  }

  Term bind(Expr expr) {
    if (expr instanceof Expr.Numeral numeral) {
      return names.shared().number(numeral);
    }
    if (expr instanceof Expr.Truth truth) {
      return truth.value() ? Term.Value.TRUE : Term.Value.FALSE;
    }
    if (expr instanceof Expr.Name name) {
      return name(name);
    }
    if (expr instanceof Expr.Call call) {
      return call(call);
    }
    if (expr instanceof Expr.Function function) {
      // A variable may share a function's name, and its renaming is not the function's.
      String name = renamed(function.name());
      return call(
          Builtins.call(
              Builtins.isFunction(name) ? name : function.name(),
              function.arguments(),
              function.place()));
    }
    if (extension == null) {
      throw expr.place().error("labels and operators of properties cannot stand here");
    }
    return extension.bind(expr);
  }

  private Term call(Expr.Call call) {
    List<Expr> written = call.operands();
    int count = written.size();
    if (written.get(0) instanceof Expr.Call left && left.operator() == call.operator()) {
      requireShallow(left);
    }
    Term first = operand(call, written.get(0));
    if (count <= 2) {
      Term last = count == 1 ? first : operand(call, written.get(1));
      Term test = names.shared().test(call, first, last);
      return test != null
          ? test
          : checked(call, count == 1 ? List.of(first) : List.of(first, last));
    }
    Term[] operands = new Term[count];
    operands[0] = first;
    for (int i = 1; i < count; i++) {
      operands[i] = operand(call, written.get(i));
    }
    return checked(call, List.of(operands));
  }

  private Term operand(Expr.Call call, Expr operand) {
    Term term = bind(operand);
    while (call.operator() == Operator.MOD
        && pinsAnInt(term, operand.place(), "an argument of mod")) {
      term = bind(operand);
    }
    return term;
  }

  private Term checked(Expr.Call call, List<Term> operands) {
    names.monitor().check();
    Type type = Calls.check(call, operands);
    Operator operator =
        call.operator() == Operator.POWER && type == Type.INT
            ? Operator.WHOLE_POWER
            : call.operator();
    return extension != null
            && (operands.stream().anyMatch(term -> term instanceof Term.Nested)
                || !Calls.isRational(operator, operands))
        ? extension.nest(operator, operands, type, call.place())
        : Calls.of(operator, operands, type, call.place());
  }

  /** A run such as a^b^c^... nests to the left without any bracket that the parser could count. */
  private static void requireShallow(Expr.Call call) {
    Expr left = call;
    for (int depth = 0; left instanceof Expr.Call inner; depth++) {
      if (depth > 4 * Parsing.MAX_DEPTH) {
        throw Parsing.tooDeep(call.place());
      }
      left = inner.operands().get(0);
    }
  }

  /** Formulas are expanded before renaming, so a renaming reaches into them. */
  private Term name(Expr.Name written) {
    String name = renamed(written.name());
    Term known = names.term(name);
    return known != null ? known : defined(name, written);
  }

  private Term defined(String name, Expr.Name written) {
    Abbreviation formula = names.formulas().get(name);
    if (formula != null) {
      if (!name.equals(written.name())) {
        // The copy names this formula itself, so there is nothing to rename in it.
        return unrenamed().name(new Expr.Name(name, written.place()));
      }
      if (revision != names.revision()) {
        revision = names.revision();
        formulas.clear();
      }
      Term known = formulas.get(name);
      if (known == null) {
        known = expanding(name, written.place(), () -> bind(formula.value()));
        formulas.put(name, known);
      }
      return known;
    }
    ConstantDecl constant = names.constants().get(name);
    if (constant == null) {
      throw written.place().error("unknown name '" + name + "'" + names.suggestion(name));
    }
    return constant(constant, written.place());
  }

  /** A binder with no renaming, for what a model may say. */
  Binder unrenamed() {
    return new Binder(names, Map.of(), null, underway);
  }

  private Term constant(ConstantDecl constant, Place use) {
    Expr value = constant.value();
    if (value == null) {
      throw use.error(
          "the constant '"
              + constant.name()
              + "' has no value; give it one with --const "
              + constant.name()
              + "=VALUE");
    }
    // Without a type it is a number of its value's type.
    Type type = Objects.requireNonNullElse(constant.type(), Type.DOUBLE);
    Term term =
        expanding(
            constant.name(),
            use,
            () -> unrenamed().bind(value, type, "the value of '" + constant.name() + "'"));
    if (term.readsState()) {
      throw value
          .place()
          .error("the constant '" + constant.name() + "' depends on a variable; make it a formula");
    }
    if (constant.type() != null && term.type() != type) {
      term = Calls.of(Operator.SUM, List.of(term), type, value.place());
    }
    names.resolve(constant.name(), term);
    return term;
  }

  /** Binds a definition, refusing one that refers to itself. */
  Term expanding(String name, Place use, Supplier<Term> definition) {
    if (underway.contains(name)) {
      List<String> cycle = underway.stream().dropWhile(other -> !other.equals(name)).toList();
      throw use.error("the definition of " + name + " is cyclic, through " + Words.some(cycle));
    }
    if (underway.size() >= Parsing.MAX_DEPTH) {
      throw Parsing.tooDeep(use);
    }
    underway.add(name);
    try {
      return definition.get();
    } finally {
      underway.remove(name);
    }
  }
}
