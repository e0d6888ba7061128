package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Declarations.Abbreviation;
import dev.fragmc.internal.language.syntax.Declarations.Definitions;
import dev.fragmc.internal.language.syntax.Declarations.PropertyDecl;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Parsing;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.logic.query.Query;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A model with all its labels, in place of properties: what a file that holds its chain keeps.
 *
 * @param labels the condition of each label that a state decides by itself
 * @param deadlocks the states that count as deadlocks, which a file may list itself
 */
public record Inventory(TypedModel model, Map<String, Term> labels, Observable deadlocks) {
  /**
   * Reads a model with the definitions in further texts, whose properties do not count. Call it
   * through {@code Workers.onDeepStack}.
   */
  public static Inventory read(
      Source model, List<Source> further, GivenValues given, Monitor monitor) {
    Specification read =
        ModelFormat.of(model)
            .parse(model, monitor, file -> labelsOf(model, file, further, given, monitor));
    Specification.requireStatedType(model, read.model());
    Map<String, Term> labels = new LinkedHashMap<>();
    for (Question label : read.questions().subList(1, read.questions().size())) {
      Optional.ofNullable(label.query())
          .flatMap(read::termOf)
          .ifPresentOrElse(
              term -> labels.put(label.name(), term),
              () ->
                  monitor.warn(
                      "the label \""
                          + label.name()
                          + "\" is left out, as it depends on more than the variables"));
    }
    for (TypedModel.Rewards structure : read.model().rewards()) {
      for (TypedModel.RewardItem item : structure.items()) {
        if (!item.isRational()) {
          throw item.place()
              .error(
                  "this reward is no rational function of the parameters, so it cannot be written;"
                      + " fix them with --const");
        }
      }
    }
    Query.Atom deadlocks = (Query.Atom) read.questions().get(0).boundQuery();
    return new Inventory(read.model(), labels, read.observables().get(deadlocks.column()));
  }

  private static Specification labelsOf(
      Source model,
      ModelDescription file,
      List<Source> further,
      GivenValues given,
      Monitor monitor) {
    List<Definitions> definitions = new ArrayList<>(List.of(file.definitions()));
    further.forEach(source -> definitions.add(Parsing.properties(source, monitor).definitions()));
    Place start = new Place(model, 0);
    List<PropertyDecl> labels = new ArrayList<>();
    labels.add(new PropertyDecl("", "", new Expr.Quoted("deadlock", start), start));
    for (Definitions part : definitions) {
      for (Abbreviation label : part.labels()) {
        labels.add(
            new PropertyDecl(
                label.name(),
                label.name(),
                new Expr.Quoted(label.name(), label.place()),
                label.place()));
      }
    }
    return Specification.of(file, definitions, labels, given, monitor);
  }
}
