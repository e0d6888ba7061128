package dev.fragmc.internal.cli;

import dev.fragmc.internal.common.TextFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a file seems to hold. It serves only to explain why a file could not be read. */
enum FileKind {
  RESULT("a saved result", "\"format\"\\s*:\\s*\"fragmc-result\""),
  MODEL("a model", "(?m)^[^/\n\"]*\\b(endmodule|module|dtmc|ctmc)\\b|^@type|^# Transitions"),
  PROPERTIES(
      "a properties file",
      "(?m)^[^/\n]*\\b[PRST](\\{[^}\n]*\\})?\\s*(=\\s*\\?|[<>]=?)[^\\[\n]*\\["),
  POINTS("a file of points", "\\A[^\n{]*\n([^\n]*\n)?[^\n]*\\d[,;\t]\\s*[\\w.=]*\\d\\s*\n"),
  UNKNOWN("", "");

  private static final int HEAD = 1 << 16;

  private final String description;
  private final String sign;

  FileKind(String description, String sign) {
    this.description = description;
    this.sign = sign;
  }

  String description() {
    return description;
  }

  static FileKind of(String text) {
    String head =
        text.substring(0, Math.min(HEAD, text.length())).replaceAll("(?m)^(.{400}).+", "$1");
    return Stream.of(values())
        .filter(kind -> Pattern.compile(kind.sign).matcher(head).find())
        .findFirst()
        .orElseThrow();
  }

  static FileKind ofFileNamed(String name) {
    try {
      return of(Path.of(name));
    } catch (java.nio.file.InvalidPathException e) {
      return UNKNOWN;
    }
  }

  /** Only a regular file is looked at, since a pipe cannot be read again. */
  static FileKind of(Path file) {
    if (!Files.isRegularFile(file)) {
      return UNKNOWN;
    }
    try (InputStream in = Files.newInputStream(file)) {
      return of(TextFiles.read(new ByteArrayInputStream(in.readNBytes(HEAD)), file.toString()));
    } catch (IOException e) {
      return UNKNOWN;
    }
  }
}
