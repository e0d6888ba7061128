package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Declarations.Abbreviation;
import dev.fragmc.internal.language.syntax.Declarations.ConstantDecl;
import dev.fragmc.internal.language.syntax.Declarations.Definitions;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The constants, formulas, labels and variables that expressions can refer to. */
final class Names {
  private final Map<String, ConstantDecl> constants = new LinkedHashMap<>();
  private final Map<String, Abbreviation> formulas = new LinkedHashMap<>();
  private final Map<String, Abbreviation> labels = new LinkedHashMap<>();
  private final Map<String, Term> terms = new HashMap<>();
  private final Map<String, Place> places = new HashMap<>();
  private final List<String> parameters = new ArrayList<>();

  /** The names of a model and its properties, with the values and parameters that the user gave. */
  Names(List<Definitions> files, Map<String, String> values, Collection<String> promoted) {
    for (Definitions file : files) {
      for (ConstantDecl constant : file.constants()) {
        claim(constant.name(), constant.place());
        constants.put(constant.name(), constant);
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
    values.forEach(this::assign);
    for (String name : promoted) {
      if (existing(name, "--param").type() == Type.BOOL || values.containsKey(name)) {
        throw Failures.input(
            "--param "
                + name
                + ": a parameter must be a number, and cannot also be fixed by --const");
      }
    }
    for (ConstantDecl constant : constants.values()) {
      boolean open =
          constant.type() == Type.DOUBLE
              && constant.value() == null
              && !values.containsKey(constant.name());
      if (open || promoted.contains(constant.name())) {
        terms.put(constant.name(), new Term.Parameter(parameters.size(), constant.name()));
        parameters.add(constant.name());
      }
    }
  }

  private void assign(String name, String text) {
    ConstantDecl constant = existing(name, "--const");
    if (constant.value() != null) {
      throw constant
          .place()
          .error(
              "--const cannot set '"
                  + name
                  + "', which has a value here; use --param "
                  + name
                  + " with --at");
    }
    String problem =
        "--const "
            + name
            + "="
            + Words.abridged(text, 40)
            + ": "
            + name
            + " must be "
            + Calls.described(constant.type());
    if (constant.type() == Type.BOOL) {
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
    if (constant.type() == Type.INT && (!value.isWhole() || value.bits() > 63)) {
      throw Failures.input(problem);
    }
    terms.put(name, new Term.Value(constant.type(), Constant.of(value)));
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

  void claim(String name, Place place) {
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

  /** Gives every constant that still lacks a value some value, and says whether any did. */
  boolean fillIn() {
    List<ConstantDecl> lacking =
        constants.values().stream()
            .filter(constant -> constant.value() == null && !terms.containsKey(constant.name()))
            .toList();
    lacking.forEach(
        constant -> terms.put(constant.name(), new Term.Value(constant.type(), Constant.ONE)));
    return !lacking.isEmpty();
  }

  /** Remembers what a constant turned out to be. */
  void resolve(String constant, Term term) {
    terms.put(constant, term);
  }

  /** A variable, a parameter, or a constant whose value is known by now. */
  @Nullable Term term(String name) {
    return terms.get(name);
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
