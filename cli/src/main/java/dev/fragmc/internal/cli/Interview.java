package dev.fragmc.internal.cli;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.analysis.region.Allowance;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.region.Inquiry;
import dev.fragmc.internal.analysis.region.Witness;
import dev.fragmc.internal.checker.Turns;
import dev.fragmc.internal.cli.report.InquiryReport;
import dev.fragmc.internal.cli.report.PointText;
import dev.fragmc.internal.common.AtomicFiles;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.pictures.Figure;
import dev.fragmc.internal.pictures.PlotFile;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.file.Json;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts a question about a region to each property, and prints what is known when it ends. */
record Interview(Terminal terminal, Subject subject, Domain domain, Allowance allowance) {
  Document document() {
    return subject.document();
  }

  /** A new one, as properties may take turns. */
  Inquiry inquiry() {
    return new Inquiry(document(), domain, allowance, terminal.monitor());
  }

  /** One that gets a share of the time that is left since {@code start}, from the nano clock. */
  Inquiry inquiry(long start, int shares) {
    return new Inquiry(document(), domain, allowance.shareSince(start, shares), terminal.monitor());
  }

  /** Asks about each entry, and prints the reports, after Ctrl-C too. Gives the exit code. */
  int run(List<Entry> entries, boolean json, Consumer<InquiryReport> question) {
    Monitor monitor = terminal.monitor();
    LastWords lastWords = new LastWords(terminal, monitor::stop);
    try (lastWords) {
      List<InquiryReport> reports =
          Turns.map(
              entries,
              monitor,
              entry -> ask(entry, question),
              (entry, failure) -> report(entry).fail(failure));
      print(reports, json);
      terminal.flush();
      int code = 0;
      for (InquiryReport report : reports) {
        FragmcException failure = report.failure();
        if (failure != null) {
          terminal.error(
              Words.abridged(report.entry().title(), 60)
                  + (" was " + report.shortfall() + ": ")
                  + failure.getMessage());
          code = Math.max(code, Main.exitCode(failure));
        }
        for (Runnable output : report.outputs()) {
          code = Math.max(code, attempt(output));
        }
      }
      return code;
    }
  }

  private int attempt(Runnable output) {
    try {
      output.run();
      return 0;
    } catch (FragmcException e) {
      terminal.error(e.getMessage());
      return Main.exitCode(e);
    }
  }

  private InquiryReport ask(Entry entry, Consumer<InquiryReport> question) {
    InquiryReport report = report(entry);
    if (entry.finding() instanceof Entry.Failed failed) {
      return report.fail(failed.failure());
    }
    try {
      terminal.monitor().phase("searching");
      question.accept(report);
      return report;
    } catch (FragmcException e) {
      return report.fail(e);
    }
  }

  private InquiryReport report(Entry entry) {
    return new InquiryReport(
        entry, document().parameters(), subject.pinned(), allowance.precision());
  }

  private void print(List<InquiryReport> reports, boolean json) {
    if (json) {
      terminal.json(
          Json.object("results", reports.stream().map(InquiryReport::json).toList()), true);
    } else {
      reports.forEach(this::print);
    }
  }

  private void print(InquiryReport report) {
    InquiryReport.Listing listing = report.listing();
    if (listing == null) {
      terminal.out().print(report.text());
      return;
    }
    terminal.note(report.text().stripTrailing());
    try {
      listing.writeTo(terminal.out());
    } catch (IOException e) {
      throw new Terminal.OutputFailure(e);
    }
  }

  /** Refuses an option that has room for one property's answer only. */
  void requireOne(List<Entry> entries, String option, @Nullable Object given) {
    if (given != null && entries.size() > 1) {
      throw Failures.input(
          option + " takes one property, not " + entries.size() + "; choose it with -p");
    }
  }

  /** Has a point written as {@code --at-file} reads it, if a file is named and one was found. */
  void save(@Nullable Witness found, @Nullable Path file, InquiryReport report) {
    if (found != null && file != null) {
      List<String> lines = PointText.pairs(report.values(found.point()));
      report.afterwards(() -> write(out -> out.write(String.join("\n", lines) + "\n"), file));
    }
  }

  void write(InquiryReport.Listing listing, @Nullable Path file) {
    terminal
        .files()
        .write(
            file,
            true,
            path ->
                AtomicFiles.write(
                    path,
                    bytes -> {
                      Writer text = new OutputStreamWriter(bytes, StandardCharsets.UTF_8);
                      listing.writeTo(text);
                      text.flush();
                    }));
  }

  void draw(Supplier<Figure> figure, @Nullable Path plot) {
    terminal
        .files()
        .write(
            plot,
            true,
            path -> {
              terminal.monitor().announce("drawing");
              PlotFile.write(List.of(figure.get()), path);
            });
  }
}
