package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Declarations.Definitions;
import dev.fragmc.internal.language.syntax.Declarations.PropertyDecl;
import dev.fragmc.internal.language.syntax.Declarations.PropertyFile;
import dev.fragmc.internal.language.syntax.Parsing;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.logic.query.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A model with its properties. The queries' atoms are indices into {@code observables}.
 *
 * @param pins the parameters that had to be fixed at the point, and so are not among the model's
 * @param fragments atoms, each of which holds in the states that the user wants as one fragment
 */
public record Specification(
    TypedModel model,
    List<Question> questions,
    List<Observable> observables,
    List<Pin> pins,
    List<Question> fragments,
    ConstantUse constants) {
  /**
   * Parses and checks a model and its properties. It recurses over expressions, so call it through
   * {@code Workers.onDeepStack}.
   */
  public static Specification read(
      Source model, List<Source> properties, GivenValues given, Monitor monitor) {
    return read(model, false, properties, given, monitor);
  }

  /** The same; with {@code own}, the properties that the model's file holds come first. */
  public static Specification read(
      Source model, boolean own, List<Source> properties, GivenValues given, Monitor monitor) {
    Specification read =
        ModelFormat.of(model)
            .parse(model, monitor, file -> read(file, own, properties, given, monitor));
    requireStatedType(model, read.model());
    return read;
  }

  static void requireStatedType(Source model, TypedModel typed) {
    boolean continuous = typed.continuous();
    if (model.statedContinuous().orElse(continuous) != continuous) {
      throw Failures.input(
          model.name()
              + " is a "
              + (continuous ? "CTMC" : "DTMC")
              + ", which --type cannot change");
    }
  }

  private static Specification read(
      ModelDescription file,
      boolean own,
      List<Source> properties,
      GivenValues given,
      Monitor monitor) {
    List<Definitions> definitions = new ArrayList<>(List.of(file.definitions()));
    List<PropertyDecl> declared = new ArrayList<>(own ? file.properties() : List.of());
    for (Source source : properties) {
      PropertyFile parsed = Parsing.properties(source, monitor);
      definitions.add(parsed.definitions());
      declared.addAll(parsed.properties());
    }
    return of(file, definitions, declared, given, monitor);
  }

  static Specification of(
      ModelDescription file,
      List<Definitions> definitions,
      List<PropertyDecl> declared,
      GivenValues given,
      Monitor monitor) {
    // Binding finds the parameters to pin as it goes, and then starts again without them.
    List<Pin> pins = List.of();
    List<String> integers = List.of();
    while (true) {
      Names names = new Names(file, definitions, given, pins, integers, monitor);
      TypedModel typed = file.bind(new Scope(names));
      ConstantUse use = names.use();
      List<String> open = integers.isEmpty() ? names.openBounds(declared) : List.of();
      if (!open.isEmpty()) {
        integers = open;
        continue;
      }
      Specification attempt = bind(typed, use, definitions, declared, names);
      if (attempt.pins().size() == pins.size()) {
        return attempt;
      }
      pins = attempt.pins();
    }
  }

  private static Specification bind(
      TypedModel typed,
      ConstantUse use,
      List<Definitions> definitions,
      List<PropertyDecl> declared,
      Names names) {
    Atoms atoms = new Atoms();
    List<Question> questions =
        new PropertyBinder(typed, names, atoms, declared, names.monitor()::warn).questions();
    boolean guessed = names.fillIn();
    PropertyBinder unused = new PropertyBinder(typed, names, new Atoms(), declared, warning -> {});
    for (int i = 0; i < definitions.size(); i++) {
      unused.checkDefinitions(definitions.get(i), i == 0 && !guessed);
    }
    return new Specification(
        typed, questions, atoms.observables(), List.copyOf(names.pins()), List.of(), use);
  }

  /** The expression behind a query, if it is one that a single state can evaluate. */
  public Optional<Term> termOf(Query query) {
    return query instanceof Query.Atom atom
            && observables.get(atom.column()) instanceof Observable.Expression expression
        ? Optional.of(expression.term())
        : Optional.empty();
  }
}
