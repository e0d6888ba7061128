package dev.fragmc.internal.cli;

import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.file.ResultReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that name a saved result and choose among its properties. */
final class ResultOptions {
  @Parameters(index = "0", paramLabel = "RESULT", description = "A file from check --out.")
  private Path file;

  @Option(
      names = {"-p", "--property"},
      paramLabel = "NAME",
      description = "Only this property, by name or by number from 1. May be repeated.")
  private List<String> chosen = new ArrayList<>();

  Path file() {
    return file;
  }

  Document load(Terminal terminal) {
    terminal.phase("reading the result");
    return file.toString().equals("-")
        ? ResultReader.read(terminal.in(), "<stdin>")
        : ResultReader.load(file);
  }

  List<Entry> entries(Document document) {
    return chosen.isEmpty()
        ? document.entries()
        : chosen.stream().map(name -> document.entries().get(document.indexOf(name))).toList();
  }
}
