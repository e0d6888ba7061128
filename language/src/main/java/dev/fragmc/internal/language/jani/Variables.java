package dev.fragmc.internal.language.jani;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.commands.CommandModel;
import dev.fragmc.internal.language.explore.Guard;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.Calls;
import dev.fragmc.internal.language.typed.NoValue;
import dev.fragmc.internal.language.typed.Scope;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import dev.fragmc.internal.logic.query.Operator;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lays out and declares a network's variables. The state holds only integers, so a real variable is
 * kept as a count of 1/scale, for a scale that makes whole every number it is computed from.
 */
final class Variables {
  /** The names of JANI's two constants. No name in a file starts like this. */
  static final String EULER = "##e";

  static final String PI = "##pi";

  static final long MAX_SCALE = 1_000_000;

  private final Network network;
  private final Scope scope;
  private final List<Network.Variable> stored = new ArrayList<>();
  private final List<TypedModel.Variable> layout = new ArrayList<>();
  private final List<CommandModel.Transient> transients = new ArrayList<>();
  // Where an assignment to each variable goes.
  private final Map<String, Integer> slots = new HashMap<>();
  private final List<Network.Assignment> toReals = new ArrayList<>();
  private long scale = 1;

  Variables(Network network, Scope scope) {
    this.network = network;
    this.scope = scope;
    scope.define(
        EULER, irrational("2.71828182845904523536028747135266249775724709369995957496696762772"));
    scope.define(
        PI, irrational("3.14159265358979323846264338327950288419716939937510582097494459230"));
    network.variables().stream().filter(variable -> !variable.isTransient()).forEach(stored::add);
    for (Network.Variable variable : stored) {
      int index = slots.size();
      scope.declare(variable.name(), new Term.Read(variable.type(), index), variable.place());
      scope.define(
          Network.after(variable.name()), new Term.Read(variable.type(), stored.size() + index));
      slots.put(variable.name(), index);
    }
    declareTransients(assigned());
    scaleReals();
    stored.forEach(variable -> layout.add(laidOut(variable)));
  }

  private static Term irrational(String digits) {
    return new Term.Value(Type.DOUBLE, Constant.within(Rational.parse(digits), 1e-64));
  }

  private Set<String> assigned() {
    Set<String> names = new HashSet<>();
    for (Network.Automaton automaton : network.automata()) {
      for (Network.Edge edge : automaton.edges()) {
        for (Network.Destination destination : edge.destinations()) {
          for (Network.Assignment assignment : destination.assignments()) {
            names.add(assignment.variable().name());
            if (assignment.variable().type() == Type.DOUBLE
                && !assignment.variable().isTransient()) {
              toReals.add(assignment);
            }
          }
        }
      }
    }
    return names;
  }

  private void declareTransients(Set<String> assigned) {
    for (Network.Variable variable : network.variables()) {
      if (!variable.isTransient()) {
        continue;
      }
      Expr written = requireNonNull(variable.start());
      String role = "the initial value of " + Json.quoted(variable.name());
      Term start = scope.bind(written, variable.type(), role);
      if (start.readsState()) {
        throw written.place().error(role + " must be constant");
      }
      if (assigned.contains(variable.name())) {
        int slot = 2 * stored.size() + transients.size();
        transients.add(new CommandModel.Transient(variable.name(), start));
        slots.put(variable.name(), slot);
        scope.define(Network.after(variable.name()), new Term.Read(variable.type(), slot));
      } else {
        scope.define(Network.after(variable.name()), start);
      }
    }
  }

  private void scaleReals() {
    List<Network.Variable> reals =
        stored.stream().filter(variable -> variable.type() == Type.DOUBLE).toList();
    for (Network.Variable real : reals) {
      if (real.start() == null) {
        throw Json.unsupported(real.place(), "real variables without an initial value");
      }
      refine(real.start(), real);
    }
    toReals.forEach(assignment -> refine(assignment.value(), assignment.variable()));
    for (Network.Variable real : reals) {
      scope.define(real.name(), value(real, slot(real)));
      scope.define(Network.after(real.name()), value(real, stored.size() + slot(real)));
    }
  }

  private void refine(Expr value, Network.Variable real) {
    Deque<Term> pending =
        new ArrayDeque<>(
            List.of(
                scope.structural(value, Type.DOUBLE, "the value of " + Json.quoted(real.name()))));
    while (!pending.isEmpty()) {
      Term term = pending.pop();
      if (term instanceof Term.Call call) {
        pending.addAll(call.operands());
      } else if (term instanceof Term.Value number) {
        Rational count = number.constant().value().multiply(Rational.of(scale));
        if (number.constant().isRounded()
            || Rational.of(count.denominator()).compareTo(Rational.of(MAX_SCALE, scale)) > 0) {
          throw Json.unsupported(
              value.place(),
              "real variables whose values need a common denominator above "
                  + Words.grouped(MAX_SCALE));
        }
        scale *= count.denominator().longValueExact();
      }
    }
  }

  private Term value(Network.Variable real, int slot) {
    return Calls.of(
        Operator.PRODUCT,
        List.of(
            new Term.Read(Type.INT, slot),
            new Term.Value(Type.DOUBLE, Constant.of(Rational.of(1, scale)))),
        Type.DOUBLE,
        real.place());
  }

  /** What the state holds when a variable has this value. */
  Term held(Network.Variable variable, Term value, Place place) {
    return variable.type() != Type.DOUBLE || variable.isTransient()
        ? value
        : Calls.of(
            Operator.PRODUCT,
            List.of(value, new Term.Value(Type.DOUBLE, Constant.of(scale))),
            Type.DOUBLE,
            place);
  }

  private TypedModel.Variable laidOut(Network.Variable variable) {
    String name = Json.quoted(variable.name());
    Network.Domain domain = variable.domain();
    boolean bool = variable.type() == Type.BOOL;
    long low =
        domain.low() == null
            ? (bool ? 0 : Integer.MIN_VALUE)
            : clamped(number(domain.low(), variable, "a bound of " + name).ceiling());
    long high =
        domain.high() == null
            ? (bool ? 1 : Integer.MAX_VALUE)
            : clamped(number(domain.high(), variable, "a bound of " + name).floor());
    if (low > high) {
      throw variable.place().error("the range of " + name + " is empty");
    }
    if (low < Integer.MIN_VALUE || high > Integer.MAX_VALUE) {
      throw variable
          .place()
          .error(
              "the range of "
                  + name
                  + " is beyond 32-bit integers; leave out a bound that is not reached");
    }
    long start = low;
    if (variable.start() != null) {
      start = clamped(number(variable.start(), variable, "the initial value of " + name).floor());
      if (start < low || start > high) {
        throw variable
            .start()
            .place()
            .error("the initial value of " + name + " is outside its range");
      }
    }
    boolean scaled = variable.type() == Type.DOUBLE && scale > 1;
    return new TypedModel.Variable(
        scaled ? scale + "*" + variable.name() : variable.name(),
        bool ? Type.BOOL : Type.INT,
        low,
        high,
        start);
  }

  private static long clamped(BigInteger number) {
    return number.bitLength() < Long.SIZE - 1
        ? number.longValue()
        : number.signum() * Long.MAX_VALUE;
  }

  private Rational number(Expr expr, Network.Variable variable, String role) {
    Term term = scope.structural(expr, variable.type(), role);
    if (term.readsState()) {
      throw expr.place().error(role + " must be constant");
    }
    try {
      return Calls.evaluate(held(variable, term, expr.place()), none -> 0).value();
    } catch (NoValue e) {
      throw e.error();
    }
  }

  /** The condition on initial states, or null if there is just the one of the initial values. */
  @Nullable Term initial() {
    List<Term> conjuncts = new ArrayList<>(List.of(Term.Value.TRUE));
    network
        .restrictions()
        .forEach(
            restriction ->
                conjuncts.add(scope.structural(restriction, Type.BOOL, "restrict-initial")));
    Term restriction = Calls.of(Operator.AND, List.copyOf(conjuncts), Type.BOOL, network.place());
    if (restriction.equals(Term.Value.TRUE)
        && stored.stream().allMatch(variable -> variable.start() != null)) {
      return null;
    }
    for (int v = 0; v < stored.size(); v++) {
      Network.Variable variable = stored.get(v);
      if (variable.start() != null) {
        Type type = layout.get(v).type();
        conjuncts.add(
            Calls.of(
                Operator.EQUAL,
                List.of(
                    new Term.Read(type, v),
                    new Term.Value(type, Constant.of(layout.get(v).start()))),
                Type.BOOL,
                variable.place()));
      } else if (variable.type() == Type.INT
          && ((variable.domain().low() == null && !excludes(restriction, v, -1))
              || (variable.domain().high() == null && !excludes(restriction, v, 1)))) {
        throw Json.unsupported(
            variable.place(),
            "unbounded variables ("
                + Json.quoted(variable.name())
                + ") with no initial value, nor constant limits in restrict-initial,");
      }
    }
    return Calls.of(Operator.AND, conjuncts, Type.BOOL, network.place());
  }

  /** Whether a conjunct rules out all that lies on one side of some 32-bit number. */
  private static boolean excludes(Term restriction, int variable, int side) {
    for (Term conjunct : Guard.conjuncts(restriction)) {
      for (int at = 0;
          at < 2 && conjunct instanceof Term.Call call && call.operator().isRelation();
          at++) {
        if (call.operands().get(at) instanceof Term.Read read
            && read.variable() == variable
            && call.operands().get(1 - at) instanceof Term.Value limit
            && limit.type() == Type.INT
            && limit.constant().value().bits() < Integer.SIZE
            && !call.operator().holds(at == 0 ? side : -side)) {
          return true;
        }
      }
    }
    return false;
  }

  /** The index by which an assignment names a variable; see {@link CommandModel}. */
  int slot(Network.Variable variable) {
    return requireNonNull(slots.get(variable.name()));
  }

  String name(int slot) {
    return slot < stored.size()
        ? stored.get(slot).name()
        : transients.get(slot - 2 * stored.size()).name();
  }

  List<TypedModel.Variable> layout() {
    return layout;
  }

  List<CommandModel.Transient> transients() {
    return transients;
  }
}
