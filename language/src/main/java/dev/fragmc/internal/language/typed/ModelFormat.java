package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.TextFiles;
import dev.fragmc.internal.language.jani.JaniFile;
import dev.fragmc.internal.language.listed.DrnReader;
import dev.fragmc.internal.language.listed.ExplicitReader;
import dev.fragmc.internal.language.syntax.Declarations;
import dev.fragmc.internal.language.syntax.Parsing;
import dev.fragmc.internal.language.syntax.Source;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** The formats of models, and the one place that tells them apart. */
public enum ModelFormat {
  PRISM(".pm", ".sm", ".prism", ".nm"),
  DRN(".drn"),
  EXPLICIT(".tra"),
  JANI(".jani");

  @SuppressWarnings("ImmutableEnumChecker") // It comes from List.of.
  private final List<String> extensions;

  ModelFormat(String... extensions) {
    this.extensions = List.of(extensions);
  }

  /** The format that a source's extension names or, failing that, that its start shows. */
  public static ModelFormat of(Source source) {
    return named(source.name()).orElseGet(() -> shownBy(source.text()));
  }

  /** Reads a model's file, within the limit of its format. */
  public static Source read(Path file) {
    return new Source(
        file.toString(), TextFiles.read(file, start -> listsStates(file.toString(), start)));
  }

  public static Source read(InputStream in, String name) throws IOException {
    return new Source(name, TextFiles.read(in, name, start -> listsStates(name, start)));
  }

  private static boolean listsStates(String name, String start) {
    ModelFormat format = of(new Source(name, start));
    return format == DRN || format == EXPLICIT;
  }

  /** The format that a file's extension names. */
  public static Optional<ModelFormat> named(String file) {
    String name = file.toLowerCase(Locale.ROOT);
    for (ModelFormat format : values()) {
      for (String extension : format.extensions) {
        if (name.endsWith(extension)) {
          return Optional.of(format);
        }
      }
    }
    return Optional.empty();
  }

  private static ModelFormat shownBy(String text) {
    int start = firstWord(text, 0);
    return switch (start < text.length() ? text.charAt(start) : ' ') {
      case '{' -> JANI;
      case '@' -> DRN;
      case '0', '1', '2', '3', '4', '5', '6', '7', '8', '9' -> EXPLICIT;
      default -> numberFollowsType(text, start) ? EXPLICIT : PRISM;
    };
  }

  private static boolean numberFollowsType(String text, int start) {
    if (!text.regionMatches(true, start, "dtmc", 0, 4)
        && !text.regionMatches(true, start, "ctmc", 0, 4)) {
      return false;
    }
    int next = firstWord(text, start + 4);
    return next < text.length() && Character.isDigit(text.charAt(next));
  }

  /** Where a text goes on, after white space and comments. */
  private static int firstWord(String text, int from) {
    int at = from;
    while (at < text.length()) {
      if (text.startsWith("//", at) || text.charAt(at) == '#') {
        int end = text.indexOf('\n', at);
        at = end < 0 ? text.length() : end;
      } else if (text.charAt(at) <= ' ' || text.charAt(at) == 0xFEFF) {
        at++;
      } else {
        break;
      }
    }
    return at;
  }

  /** Parses a model, which lasts only while {@code use} runs. */
  <T> T parse(Source source, Monitor monitor, Function<ModelDescription, T> use) {
    return switch (this) {
      case PRISM -> Parsing.model(source, monitor, file -> use.apply(new PrismDescription(file)));
      case DRN -> use.apply(DrnReader.read(source, monitor));
      case EXPLICIT -> use.apply(ExplicitReader.read(source, monitor));
      case JANI -> use.apply(new JaniFile(source, monitor));
    };
  }

  /** The names of the properties that a model's file holds. */
  public static List<String> propertyNames(Source source, Monitor monitor) {
    ModelFormat format = of(source);
    return format.holdsProperties()
        ? format.parse(
            source,
            monitor,
            model -> model.properties().stream().map(Declarations.PropertyDecl::name).toList())
        : List.of();
  }

  private boolean holdsProperties() {
    return switch (this) {
      case PRISM, DRN, EXPLICIT -> false;
      case JANI -> true;
    };
  }
}
