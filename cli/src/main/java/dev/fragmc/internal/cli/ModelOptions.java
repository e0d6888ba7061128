package dev.fragmc.internal.cli;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.abstraction.SolverChoice;
import dev.fragmc.internal.checker.ExperimentPlan;
import dev.fragmc.internal.checker.Input;
import dev.fragmc.internal.checker.Selection;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.TextFiles;
import dev.fragmc.internal.language.syntax.Parsing;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.ModelFormat;
import dev.fragmc.internal.language.typed.Pin;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Origin;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.file.ResultReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that name a model and its properties. */
final class ModelOptions {
  private static final String STANDARD_INPUT = "-";

  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "The model: PRISM, JANI, DRN or a .tra file; or - for standard input.")
  private Path model;

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "PROPS",
      description = "A properties file, or - for standard input.")
  private @Nullable Path propertiesFile;

  @Option(
      names = {"-p", "--property"},
      paramLabel = "PROPERTY",
      description =
          "A property, checked after those of PROPS; or only this one of PROPS, by name or as #2."
              + " May be repeated.")
  private List<String> properties = new ArrayList<>();

  @Option(
      names = "--const",
      paramLabel = "NAME=VALUE,...",
      description = "Give constants a value, or another one.")
  private List<String> constants = new ArrayList<>();

  @Option(
      names = "--param",
      split = ",",
      paramLabel = "NAME",
      description = "Make parameters of constants that have a value.")
  private List<String> promoted = new ArrayList<>();

  @Option(
      names = "--type",
      paramLabel = "dtmc|ctmc",
      description = "The type of a .tra file that does not state it.")
  private @Nullable String type;

  private List<Source> fragments = List.of();
  private boolean opensBounds;
  private boolean needsProperties = true;
  private @Nullable Source modelSource;
  private @Nullable Map<String, String> pointValues;
  private final Map<String, String> pinned = new LinkedHashMap<>();

  List<Path> files() {
    return propertiesFile == null ? List.of(model) : List.of(model, propertiesFile);
  }

  /** The texts of {@code -p}. */
  List<String> properties() {
    return properties;
  }

  /** The parameters that the point made constants of. */
  Map<String, String> pinned() {
    return pinned;
  }

  /** The saved result that stands in the model's place, if one does. */
  Optional<Document> savedResult(Terminal terminal) {
    Monitor monitor = terminal.monitor();
    boolean isFile = Files.isRegularFile(model);
    if (!isFile) {
      // A pipe can be read only once.
      requireOneStandardInput();
      modelSource = monitor.within(() -> readModel(terminal));
    }
    String text = modelSource == null ? "" : modelSource.text();
    if ((isFile ? FileKind.of(model) : FileKind.of(text)) != FileKind.RESULT) {
      return Optional.empty();
    }
    if (propertiesFile != null || !constants.isEmpty() || !promoted.isEmpty()) {
      throw Failures.input(
          modelName()
              + " is a saved result, so it takes no properties file, --const or --param; choose"
              + " among its properties with -p, and fix parameters with --at");
    }
    monitor.advise(new Monitor.Remedies("raise --timeout", "raise --memory"));
    monitor.announce("reading the result");
    return Optional.of(
        monitor.within(
            () ->
                isFile
                    ? ResultReader.load(model)
                    : ResultReader.read(
                        new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)),
                        modelName())));
  }

  String modelName() {
    return nameOf(model);
  }

  /** For a command that has something to do with no property too. */
  ModelOptions withOrWithoutProperties() {
    needsProperties = false;
    return this;
  }

  /** Has the model read along with the expressions that pin fragments. */
  ModelOptions pinning(BackendOptions backends) {
    fragments = backends.pins();
    return this;
  }

  /** If the result is {@code saved}, leaves an int open that only bounds properties. */
  ModelOptions openingBounds(boolean saved) {
    opensBounds = saved;
    return this;
  }

  /** Reads and checks the model and its properties, of which there must be one at least. */
  Specification specification(Terminal terminal) {
    return specification(terminal, List.of());
  }

  /**
   * The same for a command that takes a point, which fixes the parameters that leave no formula.
   */
  Specification specificationAt(Terminal terminal, GivenPoint at) {
    return specificationAt(terminal, at, List.of());
  }

  /** The same, ending with one property for each of {@code extras}, whichever others are chosen. */
  Specification specificationAt(Terminal terminal, GivenPoint at, List<Source> extras) {
    pointValues = at.values();
    Specification specification =
        requireProperties(
            read(
                terminal,
                List.of(),
                (input, texts) ->
                    new Selection(input, texts, terminal.monitor()).specification(extras)));
    for (Pin pin : specification.pins()) {
      terminal.monitor().warn(pin.explanation());
      pinned.put(pin.name(), pin.value());
    }
    return specification;
  }

  /** The same, with further expressions after the properties. */
  Specification specification(Terminal terminal, List<Source> further) {
    Monitor monitor = terminal.monitor();
    return requireProperties(
        read(
            terminal,
            further,
            (input, texts) -> new Selection(input, texts, monitor).specification()));
  }

  boolean hasRange(GivenPoint at) {
    for (Map<String, String> values : List.of(constants(), at.values())) {
      for (String text : values.values()) {
        if (text.contains(":")) {
          return true;
        }
      }
    }
    return false;
  }

  /** The rows that the ranges among the constants and in the point call for. */
  ExperimentPlan plan(Terminal terminal, GivenPoint at) {
    Monitor monitor = terminal.monitor();
    requireOneValue(at);
    pointValues = at.values();
    ExperimentPlan plan =
        read(terminal, List.of(), (input, texts) -> new ExperimentPlan(input, texts, monitor));
    requireProperties(plan.sample());
    Arguments.warnOfLongSteps(constants(), monitor);
    Arguments.warnOfLongSteps(at.values(), monitor);
    return plan;
  }

  private Specification requireProperties(Specification specification) {
    if (needsProperties && specification.questions().isEmpty()) {
      throw Failures.input(
          "there is no property to check; name a properties file, or give one as in -p 'P=? [ F"
              + " \"done\" ]'");
    }
    return specification;
  }

  /** Reads the files, and hands them to the {@code reader} with the properties given as text. */
  private <T> T read(
      Terminal terminal, List<Source> further, BiFunction<Input, List<Source>, T> reader) {
    requireOneStandardInput();
    terminal.monitor().announce("reading the model");
    return terminal.monitor().within(() -> readNow(terminal, further, reader));
  }

  private <T> T readNow(
      Terminal terminal, List<Source> further, BiFunction<Input, List<Source>, T> reader) {
    List<Source> texts = new ArrayList<>();
    for (int i = 0; i < properties.size(); i++) {
      texts.add(
          new Source(
              properties.size() == 1 ? "<property>" : "<property " + (i + 1) + ">",
              properties.get(i)));
    }
    texts.addAll(further);
    try {
      modelSource = modelSource != null ? modelSource : readModel(terminal);
      Input input =
          new Input(
              modelSource,
              propertiesFile == null ? List.of() : List.of(read(propertiesFile, terminal)),
              constants(),
              promoted(),
              pointValues,
              fragments,
              propertiesFile == null && properties.isEmpty(),
              opensBounds);
      return reader.apply(input, texts);
    } catch (FragmcException e) {
      if (Failures.firstLine(e).startsWith(BackendOptions.SELECTOR)) {
        throw Failures.input(
            e.getMessage() + "\nthat is no selector; expected " + SolverChoice.FORMS);
      }
      throw e.kind() == FragmcException.Kind.INPUT ? mixUp().map(Failures::input).orElse(e) : e;
    }
  }

  /**
   * The model with the texts that may define labels for it, of which none by -p may be a property.
   */
  Input withDefinitions(Terminal terminal) {
    requireOneStandardInput();
    List<Source> texts = new ArrayList<>();
    if (propertiesFile != null) {
      texts.add(read(propertiesFile, terminal));
    }
    for (String text : properties) {
      Source source = new Source("<property>", text);
      if (!Parsing.properties(source, terminal.monitor()).properties().isEmpty()) {
        throw Failures.input(
            "a chain is written with labels, not properties; add one as in -p 'label \"done\" ="
                + " s=7;', or write a property's abstract model with fragmc fragments");
      }
      texts.add(source);
    }
    return new Input(readModel(terminal), texts, constants(), promoted());
  }

  private void requireOneStandardInput() {
    if (model.toString().equals(STANDARD_INPUT) && model.equals(propertiesFile)) {
      throw Failures.input("only one of MODEL and PROPS can come from standard input");
    }
  }

  /** What went in the wrong place, if that is why the input could not be read. */
  private Optional<String> mixUp() {
    FileKind first = modelSource != null ? FileKind.of(modelSource.text()) : FileKind.of(model);
    FileKind second = propertiesFile == null ? FileKind.UNKNOWN : FileKind.of(propertiesFile);
    for (Path file : propertiesFile == null ? List.of(model) : List.of(model, propertiesFile)) {
      if (file.toString().matches("(?i).*\\.(lab|sta|srew|trew)")) {
        return Optional.of(
            file
                + " is only a part of a model; name the .tra file alone, and the files beside it"
                + " are found");
      }
    }
    if (first == FileKind.RESULT) {
      return Optional.of(
          modelName()
              + " is a saved result, not a model; fragmc eval, solve and export take results");
    }
    if (first == FileKind.PROPERTIES) {
      return Optional.of(
          modelName()
              + " looks like a properties file, not a model; "
              + (second == FileKind.MODEL
                  ? "the files are swapped, so write " + propertiesFile + " " + model
                  : "name the model first, and the properties after it"));
    }
    if (second == FileKind.RESULT || second == FileKind.MODEL) {
      return Optional.of(
          propertiesFile
              + " looks like "
              + second.description()
              + ", not a properties file"
              + (second == FileKind.RESULT ? "; to save a result there, put --out before it" : ""));
    }
    if (propertiesFile != null
        && !Files.exists(propertiesFile)
        && FileKind.of(propertiesFile.toString()) == FileKind.PROPERTIES) {
      return Optional.of("there is no file " + propertiesFile + "; give a property with -p");
    }
    return properties.stream()
        .filter(text -> FileKind.ofFileNamed(text) == FileKind.PROPERTIES)
        .findFirst()
        .map(name -> "-p takes a property, not a file; put " + name + " right after the model");
  }

  /** What a result of the model, which must have been read, records of its origin. */
  Origin origin() {
    return Origin.of(modelName(), requireNonNull(modelSource).text(), fixed(), promoted());
  }

  /** The constants that got their values from the command line. */
  Map<String, String> fixed() {
    Map<String, String> fixed = constants();
    fixed.putAll(pinned);
    return fixed;
  }

  /** The point that --at gives, which cannot give a second value to a constant. */
  Point point(Specification specification, GivenPoint at) {
    requireOneValue(at);
    return at.point(specification.model().parameters(), pinned.keySet());
  }

  /** Refuses a range for a name that is no parameter, if it is a constant. */
  void refuseConstant(String option, String name) {
    if (constants().containsKey(name)) {
      throw Failures.input("'" + name + "' is in both --const and " + option + "; give it once");
    }
    if (Pattern.compile("\\bconst\\s+double\\s+" + Pattern.quote(name) + "\\s*=")
        .matcher(requireNonNull(modelSource).text())
        .find()) {
      throw Failures.input(
          option
              + ": '"
              + name
              + "' has a value in the model; make a parameter of it with --param "
              + name);
    }
  }

  private void requireOneValue(GivenPoint at) {
    Map<String, String> fixed = constants();
    for (String name : at.names()) {
      if (fixed.containsKey(name)) {
        throw Failures.input(
            "'" + name + "' has a value in both --const and " + at.place(name) + "; give it once");
      }
    }
  }

  private Map<String, String> constants() {
    return Arguments.assignments("--const", constants);
  }

  private List<String> promoted() {
    return promoted.stream().map(String::strip).toList();
  }

  private static String nameOf(Path file) {
    return file.toString().equals(STANDARD_INPUT) ? "<stdin>" : file.toString();
  }

  private Source readModel(Terminal terminal) {
    try {
      Source source =
          model.toString().equals(STANDARD_INPUT)
              ? ModelFormat.read(terminal.in(), nameOf(model))
              : ModelFormat.read(model);
      return type == null ? source : source.ofType(type);
    } catch (IOException e) {
      throw Failures.io("cannot read standard input", e);
    }
  }

  private static Source read(Path file, Terminal terminal) {
    try {
      return new Source(
          nameOf(file),
          file.toString().equals(STANDARD_INPUT)
              ? TextFiles.read(terminal.in(), nameOf(file))
              : TextFiles.read(file));
    } catch (IOException e) {
      throw Failures.io("cannot read standard input", e);
    }
  }
}
