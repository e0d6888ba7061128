package dev.fragmc.internal.cli;

import dev.fragmc.internal.checker.Input;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.TextFiles;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.Specification;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that name a model and its properties. */
final class ModelOptions {
  private static final String STANDARD_INPUT = "-";

  @Parameters(
      index = "0",
      paramLabel = "MODEL",
      description = "The model in the PRISM language, or - for standard input.")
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
      description = "A property, checked after those of PROPS. May be repeated.")
  private List<String> properties = new ArrayList<>();

  @Option(
      names = "--const",
      paramLabel = "NAME=VALUE,...",
      description = "Fix constants that have no value.")
  private List<String> constants = new ArrayList<>();

  @Option(
      names = "--param",
      split = ",",
      paramLabel = "NAME",
      description = "Make parameters of constants that have a value.")
  private List<String> promoted = new ArrayList<>();

  List<Path> files() {
    return propertiesFile == null ? List.of(model) : List.of(model, propertiesFile);
  }

  String modelName() {
    return nameOf(model);
  }

  /** Reads and checks the model and its properties, of which there must be one at least. */
  Specification specification(Terminal terminal) {
    return specification(terminal, List.of());
  }

  /** The same, with further expressions after the properties. */
  Specification specification(Terminal terminal, List<Source> further) {
    if (model.toString().equals(STANDARD_INPUT) && model.equals(propertiesFile)) {
      throw Failures.input("only one of MODEL and PROPS can come from standard input");
    }
    Source modelSource = read(model, terminal);
    List<Source> sources = new ArrayList<>();
    if (propertiesFile != null) {
      sources.add(read(propertiesFile, terminal));
    }
    for (int i = 0; i < properties.size(); i++) {
      sources.add(
          new Source(
              properties.size() == 1 ? "<property>" : "<property " + (i + 1) + ">",
              properties.get(i)));
    }
    sources.addAll(further);
    Specification specification =
        new Input(
                modelSource,
                sources,
                Arguments.assignments("--const", constants),
                promoted.stream().map(String::strip).toList())
            .specification(terminal.monitor());
    if (specification.questions().isEmpty()) {
      throw Failures.input(
          "there is no property to check; name a properties file, or give one as in -p 'P=? [ F"
              + " \"done\" ]'");
    }
    return specification;
  }

  private static String nameOf(Path file) {
    return file.toString().equals(STANDARD_INPUT) ? "<stdin>" : file.toString();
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
