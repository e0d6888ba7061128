package dev.fragmc.internal.checker;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.abstraction.SolverChoice;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Parsing;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.logic.query.Query;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the expressions by which the user pins fragments, along with a model's properties. */
final class Pins {
  private Pins() {}

  /**
   * The sources without repeats. They are read as further properties, so they can use the labels
   * and formulas of both files.
   */
  static List<Source> distinct(List<Source> given, Monitor monitor) {
    Map<String, Source> sources = new LinkedHashMap<>();
    for (Source source : given) {
      if (Parsing.properties(source, monitor).properties().size() != 1) {
        throw refusal(source);
      }
      sources.putIfAbsent(SolverChoice.withoutSpaces(source.text().strip()), source);
    }
    return List.copyOf(sources.values());
  }

  /** Makes fragments of the last questions, which came from these sources. */
  static Specification setApart(Specification read, List<Source> sources) {
    int first = read.questions().size() - sources.size();
    List<Question> fragments = new ArrayList<>();
    for (Source source : sources) {
      Question question = read.questions().get(first + fragments.size());
      if (!question.truthValued() || !(question.query() instanceof Query.Atom)) {
        throw refusal(source);
      }
      fragments.add(
          new Question("", source.text().strip(), question.query(), true, List.of(), null));
    }
    return new Specification(
        read.model(),
        read.questions().subList(0, first),
        read.observables(),
        read.pins(),
        fragments,
        read.constants());
  }

  private static FragmcException refusal(Source source) {
    return Failures.input(
        source.name()
            + ": '"
            + source.text()
            + "' pins no fragment; that takes one label or one condition on the variables, such as"
            + " step=3");
  }
}
