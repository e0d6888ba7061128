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
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.file.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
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

  /** Asks about each entry, and prints the reports as text or JSON. */
  int run(List<Entry> entries, boolean json, Consumer<InquiryReport> question) {
    return run(
        entries,
        question,
        reports -> {
          print(reports, json);
          return 0;
        });
  }

  /**
   * Asks about each entry, and has the reports delivered, after Ctrl-C too. Gives the exit code of
   * the worst failure, or the delivery's if that is greater.
   */
  int run(
      List<Entry> entries,
      Consumer<InquiryReport> question,
      ToIntFunction<List<InquiryReport>> delivery) {
    Monitor monitor = terminal.monitor();
    LastWords lastWords = new LastWords(terminal, monitor::stop);
    try (lastWords) {
      List<InquiryReport> reports =
          Turns.map(
              entries,
              monitor,
              entry -> ask(entry, question),
              (entry, failure) -> report(entry).fail(failure));
      int code = delivery.applyAsInt(reports);
      terminal.flush();
      for (InquiryReport report : reports) {
        FragmcException failure = report.failure();
        if (failure != null) {
          terminal.error(
              Words.abridged(report.entry().title(), 60)
                  + (" was " + report.shortfall() + ": ")
                  + failure.getMessage());
          code = Math.max(code, Main.exitCode(failure));
        }
      }
      return code;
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
    return new InquiryReport(entry, document().parameters(), allowance.precision());
  }

  void print(List<InquiryReport> reports, boolean json) {
    if (json) {
      terminal.json(
          Json.object("results", reports.stream().map(InquiryReport::json).toList()), true);
    } else {
      reports.forEach(report -> terminal.out().print(report.text()));
    }
  }

  /** Refuses an option that has room for one property's answer only. */
  void requireOne(List<Entry> entries, String option, @Nullable Object given) {
    if (given != null && entries.size() > 1) {
      throw Failures.input(
          option + " takes one property, not " + entries.size() + "; choose it with -p");
    }
  }

  /** Writes a point as {@code --at-file} reads it, if a file is named and a point was found. */
  void save(@Nullable Witness found, @Nullable Path file) {
    if (found != null) {
      String lines = String.join("\n", PointText.pairs(document().parameters(), found.point()));
      terminal.files().write(file, true, path -> AtomicFiles.write(path, lines + "\n"));
    }
  }
}
