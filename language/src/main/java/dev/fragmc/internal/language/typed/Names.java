package dev.fragmc.internal.language.typed;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Declarations;
import dev.fragmc.internal.language.syntax.Declarations.Abbreviation;
import dev.fragmc.internal.language.syntax.Declarations.ConstantDecl;
import dev.fragmc.internal.language.syntax.Declarations.Definitions;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The constants, formulas, labels and variables that expressions can refer to. */
final class Names {
  private final Map<String, ConstantDecl> constants;
  private final Map<String, Abbreviation> formulas = new LinkedHashMap<>();
  private final Map<String, Abbreviation> labels = new LinkedHashMap<>();
  private final Map<String, Term> terms;
  private final Map<String, Place> places;
  private final List<String> parameters = new ArrayList<>();

  /** The constants with no value that their type does not make parameters. */
  private final List<ConstantDecl> valueless = new ArrayList<>();

  /** The constants that were worked out from their definitions. */
  private final Map<String, Term> resolved = new HashMap<>();

  private final Map<String, Pin> pins = new LinkedHashMap<>();
  private final @Nullable Map<String, String> point;
  private final SharedTerms shared = new SharedTerms();
  private final Monitor monitor;
  private final GivenValues given;
  private final List<String> integers;
  private final Set<String> givenRead = new HashSet<>();
  private int revision;

  /**
   * The names of a model and its properties.
   *
   * @param pinned the parameters that an earlier attempt had to fix at the point
   * @param integers the ints that an earlier attempt found to be {@link #openBounds}
   */
  Names(
      ModelDescription model,
      List<Definitions> files,
      GivenValues given,
      List<Pin> pinned,
      List<String> integers,
      Monitor monitor) {
    this.given = given;
    this.integers = integers;
    this.monitor = monitor;
    point = given.point();
    int capacity = 2 * model.definitions().constants().size() + 16;
    constants = new LinkedHashMap<>(capacity);
    terms = new HashMap<>(capacity);
    places = new HashMap<>(capacity);
    for (Definitions file : files) {
      for (ConstantDecl constant : file.constants()) {
        declare(constant);
      }
      for (Abbreviation formula : file.formulas()) {
        claim(formula.name(), formula.place());
        formulas.put(formula.name(), formula);
      }
      for (Abbreviation label : file.labels()) {
        if (label.name().equals("init") || label.name().equals("deadlock")) {
          throw label.place().error("the label \"" + label.name() + "\" is built in");
        }
        claim('"' + label.name() + '"', label.place());
        labels.put(label.name(), label);
      }
    }
    given.fixed().forEach((name, text) -> assign("--const", name, text));
    Set<String> promoted = new HashSet<>(given.promoted());
    for (String name : given.promoted()) {
      if (existing(name, "--param").type() == Type.BOOL) {
        throw Failures.input(
            "--param " + name + ": a parameter must be a number, and " + name + " is a bool");
      }
      if (given.fixed().containsKey(name)) {
        throw Failures.input(
            "--const fixes "
                + name
                + ", and --param makes a parameter of it; drop one of them"
                + (point == null ? "" : ", and give a parameter's value with --at"));
      }
    }
    pinned.forEach(this::pin);
    declareParameters(model, promoted);
  }

  /**
   * A constant with neither type nor value is an int to PRISM, and Storm takes it as a parameter.
   * Here it is a parameter if a probability, rate or reward depends on it.
   */
  private void declareParameters(ModelDescription model, Set<String> promoted) {
    Set<String> overridden = new HashSet<>(terms.keySet());
    overridden.addAll(promoted);
    boolean anyUntyped =
        valueless.stream()
            .anyMatch(constant -> constant.type() == null && !terms.containsKey(constant.name()));
    Set<String> inWeights =
        anyUntyped ? model.namesInWeights(overridden::contains, monitor) : Set.of();
    for (ConstantDecl constant : constants.values()) {
      declareIfParameter(constant, inWeights, promoted);
    }
  }

  private void declareIfParameter(
      ConstantDecl constant, Set<String> inWeights, Set<String> promoted) {
    String name = constant.name();
    boolean open =
        constant.value() == null
            && (constant.type() == null ? inWeights.contains(name) : constant.type() == Type.DOUBLE)
            && !terms.containsKey(name);
    if (open || (promoted.contains(name) && !pins.containsKey(name))) {
      terms.put(name, new Term.Parameter(parameters.size(), name));
      parameters.add(name);
    } else if (integers.contains(name)) {
      terms.put(name, new Term.Parameter(parameters.size(), name, Type.INT));
      parameters.add(name);
    }
  }

  /**
   * The ints with no value that are to stay open, as they only bound properties. It is asked once
   * the model is bound, which therefore needs none of them.
   */
  List<String> openBounds(List<Declarations.PropertyDecl> properties) {
    List<String> open = new ArrayList<>();
    for (ConstantDecl constant : valueless) {
      String name = constant.name();
      if (constant.type() != Type.BOOL
          && !terms.containsKey(name)
          && (given.opensBounds() || (point != null && point.containsKey(name)))) {
        open.add(name);
      }
    }
    if (!open.isEmpty()) {
      open.retainAll(BoundNames.of(properties, this));
    }
    return open;
  }

  /** How the expressions that are bound so far use constants. */
  ConstantUse use() {
    return new ConstantUse(Set.copyOf(givenRead), integers);
  }

  private void declare(ConstantDecl constant) {
    claim(constant.name(), constant.place());
    constants.put(constant.name(), constant);
    if (constant.value() == null && constant.type() != Type.DOUBLE) {
      valueless.add(constant);
    }
  }

  private void assign(String option, String name, String text) {
    Type type = existing(name, option).type();
    if (text.contains(":")) {
      throw Failures.input(
          option
              + " "
              + name
              + "="
              + Words.abridged(text, 40)
              + ": "
              + name
              + " takes one value here; fragmc check takes ranges");
    }
    String problem =
        option
            + " "
            + name
            + "="
            + Words.abridged(text, 40)
            + ": "
            + name
            + " must be "
            + (type == null ? "a number" : Calls.described(type));
    if (type == Type.BOOL) {
      if (!text.equals("true") && !text.equals("false")) {
        throw Failures.input(problem);
      }
      terms.put(name, text.equals("true") ? Term.Value.TRUE : Term.Value.FALSE);
      return;
    }
    Rational value;
    try {
      value = Rational.parse(text);
    } catch (NumberFormatException e) {
      throw Failures.input(problem + ", but " + e.getMessage());
    }
    boolean whole = value.isWhole() && value.bits() <= 63;
    if (type == Type.INT && !whole) {
      throw Failures.input(problem);
    }
    terms.put(
        name,
        new Term.Value(whole && type != Type.DOUBLE ? Type.INT : Type.DOUBLE, Constant.of(value)));
  }

  /**
   * Fixes a parameter at the point, or fails if that has no value for it. Terms that were bound
   * before still hold the parameter, so the caller must bind them again.
   *
   * @param cause why it cannot stay a parameter
   */
  void pin(String name, Place place, String cause) {
    String value = point == null ? null : point.getOrDefault(name, point.get("*"));
    if (value == null) {
      throw place.error(
          cause
              + ", so there is no formula in "
              + name
              + "; "
              + (point == null
                  ? ""
                  : "get the values at one point with --at " + name + "=VALUE, or ")
              + "fix it with --const "
              + name
              + "=VALUE");
    }
    pin(new Pin(name, value, place, cause));
  }

  private void pin(Pin pin) {
    pins.put(pin.name(), pin);
    assign("--at", pin.name(), pin.value());
    resolved.clear();
    revision++;
  }

  /** Changes whenever terms that were bound before go out of date. */
  int revision() {
    return revision;
  }

  Collection<Pin> pins() {
    return pins.values();
  }

  /** Whether a parameter's value may be an int, though as a parameter it is a double. */
  boolean mayBeInt(String parameter) {
    return requireNonNull(constants.get(parameter)).type() != Type.DOUBLE;
  }

  SharedTerms shared() {
    return shared;
  }

  Monitor monitor() {
    return monitor;
  }

  private ConstantDecl existing(String name, String option) {
    ConstantDecl constant = constants.get(name);
    if (constant == null) {
      throw Failures.input(
          option
              + ": there is no constant '"
              + name
              + "'"
              + Words.suggestion(name, constants.keySet()));
    }
    return constant;
  }

  boolean isDeclared(String name) {
    return places.containsKey(name);
  }

  void claim(String name, Place place) {
    monitor.check();
    Place earlier = places.putIfAbsent(name, place);
    if (earlier != null) {
      throw place.error(
          (name.startsWith("\"") ? name : "'" + name + "'") + " is already defined at " + earlier);
    }
  }

  void addVariable(String name, Term.Read read, Place place) {
    claim(name, place);
    terms.put(name, read);
  }

  void define(String name, Term term) {
    terms.put(name, term);
  }

  /** Gives every constant that still lacks a value some value, and says whether any did. */
  boolean fillIn() {
    List<ConstantDecl> lacking =
        valueless.stream().filter(constant -> !terms.containsKey(constant.name())).toList();
    lacking.forEach(
        constant ->
            terms.put(
                constant.name(),
                new Term.Value(
                    Objects.requireNonNullElse(constant.type(), Type.INT), Constant.ONE)));
    return !lacking.isEmpty();
  }

  /** Remembers what a constant turned out to be. */
  void resolve(String constant, Term term) {
    resolved.put(constant, term);
  }

  /** A variable, a parameter, or a constant whose value is known by now. */
  @Nullable Term term(String name) {
    Term term = terms.get(name);
    if (term instanceof Term.Value && given.fixed().containsKey(name)) {
      givenRead.add(name);
    }
    return term != null ? term : resolved.get(name);
  }

  Map<String, ConstantDecl> constants() {
    return constants;
  }

  Map<String, Abbreviation> formulas() {
    return formulas;
  }

  Map<String, Abbreviation> labels() {
    return labels;
  }

  List<String> parameters() {
    return parameters;
  }

  String suggestion(String name) {
    return Words.suggestion(name, places.keySet());
  }
}
