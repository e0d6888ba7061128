package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.language.syntax.Declarations.Definitions;
import dev.fragmc.internal.language.syntax.Declarations.ModelFile;
import dev.fragmc.internal.language.syntax.Declarations.PropertyDecl;
import dev.fragmc.internal.language.syntax.Declarations.PropertyFile;
import dev.fragmc.internal.language.syntax.Parsing;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.logic.query.Query;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** A model with its properties. The queries' atoms are indices into {@code observables}. */
public record Specification(
    TypedModel model, List<Question> questions, List<Observable> observables) {
  /**
   * Parses and checks a model and its properties. It recurses over expressions, so call it through
   * {@code Workers.onDeepStack}.
   *
   * @param values the text of the value for each constant that is fixed from outside
   * @param promoted constants to make parameters of
   */
  public static Specification read(
      Source model,
      List<Source> properties,
      Map<String, String> values,
      Collection<String> promoted,
      Consumer<String> warnings) {
    ModelFile file = Parsing.model(model);
    List<Definitions> definitions = new ArrayList<>(List.of(file.definitions()));
    List<PropertyDecl> declared = new ArrayList<>();
    for (Source source : properties) {
      PropertyFile parsed = Parsing.properties(source);
      definitions.add(parsed.definitions());
      declared.addAll(parsed.properties());
    }
    Names names = new Names(definitions, values, new HashSet<>(promoted));
    TypedModel typed = new ModelBinder(file, names, warnings).bind();
    Atoms atoms = new Atoms();
    List<Question> questions =
        new PropertyBinder(typed, names, atoms, declared, warnings).questions();
    boolean guessed = names.fillIn();
    PropertyBinder unused = new PropertyBinder(typed, names, new Atoms(), declared, warning -> {});
    for (int i = 0; i < definitions.size(); i++) {
      unused.checkDefinitions(definitions.get(i), i == 0 && !guessed);
    }
    return new Specification(typed, questions, atoms.observables());
  }

  /** The expression behind a query, if it is one that a single state can evaluate. */
  public Optional<Term> termOf(Query query) {
    return query instanceof Query.Atom atom
            && observables.get(atom.column()) instanceof Observable.Expression expression
        ? Optional.of(expression.term())
        : Optional.empty();
  }
}
