package dev.fragmc.internal.checker;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Declarations;
import dev.fragmc.internal.language.syntax.Parsing;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.ModelFormat;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.language.typed.Specification;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * Reads a model with properties from a file and from texts, each of which is a further property or
 * picks one from the file: by its name, or by its number as in {@code #2}. A name that is a valid
 * property too, such as a formula's, stays that property, unless it names one that the model holds.
 */
public final class Selection {
  private Input input;
  private final List<Source> texts;
  private final Monitor monitor;

  /** The {@code input} has the properties file, if there is one, and no other properties. */
  public Selection(Input input, List<Source> texts, Monitor monitor) {
    this.input = input;
    this.texts = texts;
    this.monitor = monitor;
  }

  /**
   * With no pick, the file's properties and then the texts. With one, only the picked ones and then
   * the other texts. Call it through {@code Workers.onDeepStack}.
   */
  public Specification specification() {
    return specification(List.of());
  }

  /**
   * The same, and then one property for each of {@code extras}, which picks it or spells it out.
   */
  public Specification specification(List<Source> extras) {
    List<String> names = names(Stream.concat(texts.stream(), extras.stream()).toList());
    List<Integer> picked = new ArrayList<>();
    List<Source> further = new ArrayList<>();
    for (Source text : texts) {
      pick(text, names).ifPresentOrElse(picked::add, () -> further.add(text));
    }
    List<OptionalInt> extraPicks = extras.stream().map(extra -> pick(extra, names)).toList();
    int spelt = 0;
    for (int i = 0; i < extras.size(); i++) {
      if (extraPicks.get(i).isEmpty()) {
        if (Parsing.properties(extras.get(i), monitor).properties().size() != 1) {
          throw Failures.input(extras.get(i).name() + " takes one property; repeat it for more");
        }
        further.add(extras.get(i));
        spelt++;
      }
    }
    boolean onlyPicked = !picked.isEmpty();
    if ((onlyPicked || spelt < extras.size()) && input.properties().isEmpty()) {
      onlyPicked |= !input.own();
      input = input.withOwn();
    }
    Specification all = with(further).specification(monitor);
    if (!onlyPicked && extras.isEmpty()) {
      return all;
    }
    List<Question> questions = new ArrayList<>();
    int next = all.questions().size() - spelt;
    picked.forEach(index -> questions.add(all.questions().get(index)));
    questions.addAll(all.questions().subList(onlyPicked ? names.size() : 0, next));
    for (OptionalInt index : extraPicks) {
      questions.add(all.questions().get(index.isPresent() ? index.getAsInt() : next++));
    }
    return new Specification(
        all.model(), questions, all.observables(), all.pins(), all.fragments(), all.constants());
  }

  /** Without a properties file, those of the model are picked from. */
  private List<String> names(List<Source> wanted) {
    if (wanted.isEmpty()) {
      return List.of();
    }
    if (input.properties().isEmpty()) {
      // Most properties cannot be a name, and are not worth parsing the model twice.
      return wanted.stream().allMatch(text -> text.text().contains("["))
          ? List.of()
          : ModelFormat.propertyNames(input.model(), monitor);
    }
    return input.properties().stream()
        .flatMap(file -> Parsing.properties(file, monitor).properties().stream())
        .map(Declarations.PropertyDecl::name)
        .toList();
  }

  private OptionalInt pick(Source source, List<String> names) {
    String text = source.text().strip();
    if (text.matches("#\\d{1,9}")) {
      int number = Integer.parseInt(text.substring(1));
      if (number < 1 || number > names.size()) {
        throw Failures.input(
            "there is no property "
                + text
                + (input.properties().isEmpty() && names.isEmpty()
                    ? ", as no properties file is given"
                    : ", as the file has " + names.size()));
      }
      return OptionalInt.of(number - 1);
    }
    int index = text.matches("\\d{1,9}") ? Integer.parseInt(text) - 1 : names.indexOf(text);
    if (text.isEmpty() || index < 0 || index >= names.size()) {
      if (text.matches("[A-Za-z_]\\w*") && names.stream().anyMatch(name -> !name.isEmpty())) {
        requireProperty(source, names);
      }
      return OptionalInt.empty();
    }
    // A model's own property is often named after the reward variable that it asks about.
    if ((input.properties().isEmpty() && names.contains(text)) || !isProperty(source)) {
      return OptionalInt.of(index);
    }
    monitor.warn(
        "-p "
            + text
            + " is an expression, and is checked as one; -p '#"
            + (index + 1)
            + "' picks the property from the file");
    return OptionalInt.empty();
  }

  /** A lone word that means nothing in the model is most likely a misspelt name. */
  private void requireProperty(Source word, List<String> names) {
    if (!isProperty(word)) {
      with(List.of()).specification(monitor.withoutWarnings());
      String hint = Words.suggestion(word.text().strip(), names);
      throw Failures.input(
          "'"
              + word.text().strip()
              + "' names no property in the file and nothing in the model"
              + (!hint.isEmpty()
                  ? hint
                  : "; the properties are "
                      + Words.some(names.stream().filter(name -> !name.isEmpty()).toList())));
    }
  }

  private boolean isProperty(Source text) {
    try {
      with(List.of(text)).pinning(List.of()).specification(monitor.withoutWarnings());
      return true;
    } catch (FragmcException e) {
      if (e.kind() == FragmcException.Kind.LIMIT) {
        throw e;
      }
      return false;
    }
  }

  private Input with(List<Source> further) {
    return new Input(
        input.model(),
        Stream.concat(input.properties().stream(), further.stream()).toList(),
        input.constants(),
        input.promoted(),
        input.point(),
        input.fragments(),
        input.own(),
        input.opensBounds());
  }
}
