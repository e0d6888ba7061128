package dev.fragmc.internal.language.typed;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Declarations.Abbreviation;
import dev.fragmc.internal.language.syntax.Declarations.ConstantDecl;
import dev.fragmc.internal.language.syntax.Declarations.Definitions;
import dev.fragmc.internal.language.syntax.Declarations.PropertyDecl;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Binds properties: labels, references to other properties and filters. */
final class PropertyBinder implements Binder.Extension {
  private static final Map<String, String> ALIASES =
      Map.of("+", "sum", "&", "forall", "|", "exists");
  private static final Set<String> OTHER_FILTERS =
      Set.of("argmin", "argmax", "print", "printall", "store");

  private final Names names;
  private final Atoms atoms;
  private final List<PropertyDecl> properties;
  private final Consumer<String> warnings;
  private final Binder binder;
  private final MeasureBinder measures;
  private final Map<String, PropertyDecl> named = new HashMap<>();
  private final List<Listing> listings = new ArrayList<>();
  private final Map<String, Term> bound = new HashMap<>();

  PropertyBinder(
      TypedModel model,
      Names names,
      Atoms atoms,
      List<PropertyDecl> properties,
      Consumer<String> warnings) {
    this.names = names;
    this.atoms = atoms;
    this.properties = properties;
    this.warnings = warnings;
    binder = new Binder(names, Map.of(), this);
    measures = new MeasureBinder(model, binder, atoms);
    for (PropertyDecl property : properties) {
      if (!property.name().isEmpty() && named.put(property.name(), property) != null) {
        throw property.place().error("two properties are named \"" + property.name() + '"');
      }
    }
  }

  List<Question> questions() {
    List<Question> questions = new ArrayList<>();
    for (PropertyDecl property : properties) {
      try {
        listings.clear();
        Term term = binder.bind(property.body());
        questions.add(
            new Question(
                property.name(),
                property.text(),
                atoms.of(term),
                term.type() == Type.BOOL,
                List.copyOf(listings),
                null));
      } catch (FragmcException e) {
        if (e.kind() != FragmcException.Kind.UNSUPPORTED) {
          throw e;
        }
        questions.add(new Question(property.name(), property.text(), null, false, List.of(), e));
      }
    }
    return questions;
  }

  /** Finds the faults in definitions that nothing uses. Only a missing value is none of them. */
  void checkDefinitions(Definitions definitions, boolean evaluates) {
    for (ConstantDecl constant : definitions.constants()) {
      if (constant.value() == null) {
        continue;
      }
      Term term = binder.bind(new Expr.Name(constant.name(), constant.place()));
      if (evaluates && !term.isParametric()) {
        requireValue(constant, term);
      }
    }
    try {
      definitions
          .formulas()
          .forEach(formula -> binder.bind(new Expr.Name(formula.name(), formula.place())));
      definitions.labels().forEach(label -> quoted(new Expr.Quoted(label.name(), label.place())));
    } catch (FragmcException e) {
      if (e.kind() != FragmcException.Kind.UNSUPPORTED) {
        throw e;
      }
    }
  }

  /** A constant such as 1/N may be meant for a case that N=0 rules out; reading it is the error. */
  private void requireValue(ConstantDecl constant, Term term) {
    try {
      Calls.evaluate(term, variable -> 0);
    } catch (NoValue e) {
      if (!e.isDivision()) {
        throw e.error();
      }
      names
          .monitor()
          .warn(Failures.firstLine(e.error()) + ", so '" + constant.name() + "' has no value");
    }
  }

  @Override
  public Term bind(Expr expr) {
    if (expr instanceof Expr.Quoted quoted) {
      return quoted(quoted);
    }
    if (expr instanceof Expr.Filter filter) {
      return filter(filter);
    }
    if (expr instanceof Expr.Unsupported unsupported) {
      throw Failures.unsupported(unsupported.what() + " are not supported");
    }
    return expr instanceof Expr.Measure measure
        ? measures.bind(measure)
        : measures.refuseMisplaced(expr);
  }

  @Override
  public Term nest(Operator operator, List<Term> operands, Type type, Place place) {
    if (operator.isRelation()
        && operands.get(0) instanceof Term.Nested left
        && left.query() instanceof Query.Measure measure
        && measure.kind().isProbability()
        && operands.get(1) instanceof Term.Value right
        && (right.constant().value().signum() < 0
            || right.constant().value().compareTo(Rational.ONE) > 0)) {
      warnings.accept(
          place
              + ": a probability is compared with "
              + right.constant()
              + ", which is outside [0, 1]");
    }
    return nested(
        new Query.Apply(operator, operands.stream().map(atoms::of).toList()),
        type,
        operands,
        place);
  }

  static Term nested(Query query, Type type, List<Term> parts, Place place) {
    return new Term.Nested(query, type, Calls.size(parts, place), Calls.depth(parts, place));
  }

  private Term quoted(Expr.Quoted quoted) {
    String name = quoted.name();
    Term listed = names.term(Scope.nameOfLabel(name));
    if (listed != null) {
      return listed;
    }
    if (name.equals("init") || name.equals("deadlock")) {
      return nested(
          atoms.of(name.equals("init") ? Observable.Builtin.INITIAL : Observable.Builtin.DEADLOCK),
          Type.BOOL,
          List.of(),
          quoted.place());
    }
    Term known = bound.get(name);
    if (known == null) {
      known = binder.expanding('"' + name + '"', quoted.place(), () -> definition(quoted));
      bound.put(name, known);
    }
    return known;
  }

  private Term definition(Expr.Quoted quoted) {
    Abbreviation label = names.labels().get(quoted.name());
    if (label != null) {
      return binder.bind(label.value(), Type.BOOL, "a label");
    }
    PropertyDecl property = named.get(quoted.name());
    if (property != null) {
      // What another property lists is listed with that property.
      int own = listings.size();
      Term term = binder.bind(property.body());
      listings.subList(own, listings.size()).clear();
      return term;
    }
    Set<String> known = new HashSet<>(names.labels().keySet());
    known.addAll(named.keySet());
    throw quoted
        .place()
        .error("unknown label \"" + quoted.name() + '"' + Words.suggestion(quoted.name(), known));
  }

  private Term filter(Expr.Filter filter) {
    String word = ALIASES.getOrDefault(filter.aggregate(), filter.aggregate());
    Term states =
        filter.states() == null
            ? Term.Value.TRUE
            : binder.bind(filter.states(), Type.BOOL, "a filter's states");
    Term operand =
        switch (word) {
          case "count", "forall", "exists" ->
              binder.bind(filter.operand(), Type.BOOL, "the operand of filter(" + word + ")");
          case "min", "max", "sum", "avg", "argmin", "argmax" ->
              binder.bind(filter.operand(), Type.DOUBLE, "the operand of filter(" + word + ")");
          default -> binder.bind(filter.operand());
        };
    if (word.startsWith("arg") && OTHER_FILTERS.contains(word)) {
      Term extreme =
          aggregated(
              word.equals("argmin") ? Query.Aggregate.MIN : Query.Aggregate.MAX,
              operand,
              states,
              filter.place());
      return nest(
          Operator.AND,
          List.of(
              states, nest(Operator.EQUAL, List.of(operand, extreme), Type.BOOL, filter.place())),
          Type.BOOL,
          filter.place());
    }
    if (word.equals("store")) {
      warnings.accept(
          filter.place()
              + ": filter(store) stores nothing; its value is that of the initial state");
      return operand;
    }
    if (OTHER_FILTERS.contains(word)) {
      listings.add(
          new Listing(
              atoms.of(operand),
              atoms.of(states),
              operand.type() == Type.BOOL,
              word.equals("printall")));
      return operand;
    }
    Set<String> known = new HashSet<>(OTHER_FILTERS);
    for (Query.Aggregate aggregate : Query.Aggregate.values()) {
      if (aggregate.name().toLowerCase(Locale.ROOT).equals(word)) {
        return aggregated(aggregate, operand, states, filter.place());
      }
      known.add(aggregate.name().toLowerCase(Locale.ROOT));
    }
    throw filter.place().error("unknown filter '" + word + "'" + Words.suggestion(word, known));
  }

  private Term aggregated(Query.Aggregate aggregate, Term operand, Term states, Place place) {
    List<Query> operands = new ArrayList<>(List.of(atoms.of(operand), atoms.of(states)));
    if (aggregate == Query.Aggregate.FIRST) {
      operands.add(atoms.of(Observable.Builtin.RANK));
    }
    Type type =
        aggregate == Query.Aggregate.COUNT
            ? Type.INT
            : aggregate == Query.Aggregate.AVG ? Type.DOUBLE : operand.type();
    return nested(new Query.Filter(aggregate, operands), type, List.of(operand, states), place);
  }
}
