package dev.fragmc.internal.cli.bridge;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.Observer;
import dev.fragmc.internal.cli.Embedded;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.ColumnReader;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.StoredAnswer;
import dev.fragmc.internal.runtime.StoredResult;
import dev.fragmc.internal.runtime.file.Json;
import dev.fragmc.internal.runtime.file.ResultReader;
import dev.fragmc.internal.runtime.file.ResultWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** The results that Python holds, by number, and what it may ask of them. */
final class Session {
  /** A failure in one row of a table. */
  static final class RowFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    final int row;
    final FragmcException failure;

    RowFailure(int row, FragmcException failure) {
      super(failure);
      this.row = row;
      this.failure = failure;
    }
  }

  private record Use(int answer, PointReader.Precision precision) {}

  private record Held(StoredResult result, Map<Use, ColumnReader> readers) {}

  private final Map<Integer, Held> results = new ConcurrentHashMap<>();
  private final Consumer<String> warnings;
  private final Observer observer;

  Session(Consumer<String> warnings) {
    this.warnings = warnings;
    observer =
        new Observer() {
          @Override
          public void warning(String message) {
            warnings.accept(message);
          }
        };
  }

  /** A value for JSON, or an array of doubles. */
  Object answer(Request request) {
    request.texts("release").forEach(id -> results.remove(Integer.valueOf(id)));
    return switch (request.text("op")) {
      case "check" -> hold(request, embedded(request).check(request.texts("arguments")));
      case "fragments" -> embedded(request).output("fragments", request.texts("arguments"));
      case "load" -> hold(request, ResultReader.load(Path.of(request.text("path"))));
      case "save" -> {
        held(request).result().save(Path.of(request.text("path")));
        yield true;
      }
      case "equations" ->
          ResultWriter.equations(stored(request).entry().form().orElseThrow().system());
      case "evaluate" -> evaluate(request);
      default -> new Questions(held(request).result(), request, observer).answer();
    };
  }

  private Embedded embedded(Request request) {
    return new Embedded(request.text("input"), warnings);
  }

  private Held held(Request request) {
    return requireNonNull(results.get(request.whole("result")));
  }

  private StoredAnswer stored(Request request) {
    return (StoredAnswer) held(request).result().answers().get(request.whole("answer"));
  }

  private Object hold(Request request, Document document) {
    results.put(
        request.whole("result"), new Held(new StoredResult(document), new ConcurrentHashMap<>()));
    Map<String, Object> json = ResultWriter.header(document, null);
    json.put("results", document.entries().stream().map(Session::outline).toList());
    return json;
  }

  /** An entry without its equations, which may take long to write. */
  private static Map<String, Object> outline(Entry entry) {
    Map<String, Object> json = ResultWriter.heading(entry);
    if (entry.finding() instanceof Entry.Solved solved) {
      json.putAll(
          Json.object("operations", solved.form().operations(), "exact", solved.form().isExact()));
    } else if (entry.finding() instanceof Entry.Fixed fixed) {
      json.put("constant_value", fixed.value().text());
    } else if (entry.finding() instanceof Entry.Cored cored) {
      json.put("no_closed_form", cored.reason());
    } else if (entry.finding() instanceof Entry.Deferred deferred) {
      json.put("no_closed_form", deferred.reason());
    } else if (entry.finding() instanceof Entry.Failed failed) {
      json.put("error", json(failed.failure()));
    }
    Entry.Comparison comparison = entry.comparison();
    if (comparison != null) {
      json.put(
          "comparison",
          List.of(comparison.relation().symbol(), comparison.threshold().value().toString()));
    }
    return json;
  }

  static Map<String, Object> json(FragmcException failure) {
    return Json.object(
        "kind", failure.kind().name().toLowerCase(Locale.ROOT), "message", failure.getMessage());
  }

  private double[] evaluate(Request request) {
    ColumnReader.Table table =
        new ColumnReader.Table(
            request.named("fixed"),
            request.texts("names"),
            request.whole("rows"),
            request.doubles());
    Use use =
        new Use(
            request.whole("answer"),
            table.names().isEmpty() ? PointReader.Precision.CAREFUL : PointReader.Precision.FAST);
    // A reader is out of the map while it works, so one that was interrupted is never used again.
    Map<Use, ColumnReader> readers = held(request).readers();
    ColumnReader reader = readers.remove(use);
    if (reader == null) {
      reader = new ColumnReader(stored(request), use.precision(), new Monitor(observer, null));
    }
    boolean lenient = request.flag("lenient");
    double[] numbers =
        reader.read(
            table,
            ColumnReader.Output.valueOf(request.text("output")),
            (row, failure, invalid) -> {
              if (!(invalid && lenient)) {
                throw new RowFailure(row, failure);
              }
            });
    if (!Thread.currentThread().isInterrupted()) {
      readers.put(use, reader);
    }
    return numbers;
  }
}
