package dev.fragmc.internal.runtime.file;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.EquationSystem;
import dev.fragmc.internal.common.AtomicFiles;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Origin;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.Remarks;
import dev.fragmc.internal.runtime.Value;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a document, with the readings at a point, in the result format. */
public final class ResultWriter {
  public static final String FORMAT = "fragmc-result";

  /** The newest version. A result is written in the oldest one that has all that it needs. */
  public static final int VERSION = 3;

  private ResultWriter() {}

  /** Writes the file atomically. */
  public static void save(Map<String, Object> json, Path file) {
    AtomicFiles.write(
        file,
        out -> {
          Writer text = new OutputStreamWriter(out, StandardCharsets.UTF_8);
          Json.write(json, true, text);
          text.flush();
        });
  }

  /** The whole document; {@code readings} has one for each entry. */
  public static Map<String, Object> document(
      Document document, @Nullable Point point, List<Reading> readings) {
    List<Object> results = new ArrayList<>();
    for (int i = 0; i < readings.size(); i++) {
      results.add(entry(document, document.entries().get(i), readings.get(i)));
    }
    Map<String, Object> json = header(document, point);
    json.put("results", results);
    json.put("evaluation", ChainCodec.encode(document));
    json.put("checksum", Checksum.of(json));
    return json;
  }

  /** The fields before the results. */
  public static Map<String, Object> header(Document document, @Nullable Point point) {
    Origin origin = document.origin();
    Map<String, Object> model = size(document.size());
    model.putAll(
        Json.object(
            "source",
            origin.source().isEmpty() ? null : origin.source(),
            "sha256",
            origin.sha256().isEmpty() ? null : origin.sha256()));
    return Json.object(
        "format",
        FORMAT,
        "version",
        versionOf(document),
        "model",
        model,
        "constants",
        origin.equals(Origin.UNKNOWN) ? null : origin.constants(),
        "promoted",
        origin.promoted().isEmpty() ? null : origin.promoted(),
        "parameters",
        document.parameters(),
        "integers",
        document.integers().isEmpty() ? null : document.integers(),
        "conditions",
        document.conditions(),
        "point",
        point == null ? null : point(document, point));
  }

  public static Map<String, Object> size(Document.ModelSize size) {
    return Json.object(
        "type",
        size.continuous() ? "ctmc" : "dtmc",
        "states",
        size.states(),
        "transitions",
        size.transitions(),
        "complete",
        size.complete(),
        "lumped_states",
        size.lumpedStates());
  }

  /** An entry for a row of an experiment: its reading, and its formula or only the size of that. */
  public static Map<String, Object> summary(
      Document document, Entry entry, Reading reading, boolean withEquations) {
    if (withEquations) {
      Map<String, Object> json = entry(document, entry, reading);
      json.keySet().removeAll(List.of("query", "stable_form", "fragments", "problems"));
      return json;
    }
    Map<String, Object> json = heading(entry);
    entry.form().ifPresent(form -> json.put("operations", form.operations()));
    json.putAll(reading(document, reading));
    return json;
  }

  public static Map<String, Object> point(Document document, Point point) {
    Map<String, Object> json = new LinkedHashMap<>();
    for (int i = 0; i < document.parameters().size(); i++) {
      if (point.text(i) != null) {
        json.put(document.parameters().get(i), Json.number(point.doubles()[i]));
      }
    }
    return json;
  }

  private static Map<String, Object> entry(Document document, Entry entry, Reading reading) {
    Map<String, Object> json = heading(entry);
    if (entry.finding() instanceof Entry.Solved solved) {
      EquationSystem system = solved.form().system();
      json.putAll(equations(system));
      json.putAll(
          Json.object(
              "operations",
              system.operations(),
              "exact",
              system.exact(),
              "stable_form",
              solved.form().stableSystem().map(ResultWriter::equations).orElse(null)));
    } else if (entry.finding() instanceof Entry.Cored cored) {
      json.put("no_closed_form", cored.reason());
      json.put("core", CoreCodec.encode(cored.form()));
    } else if (entry.finding() instanceof Entry.Fixed fixed) {
      json.putAll(
          Json.object(
              "constant_value",
              fixed.value() instanceof Value.Truth truth
                  ? (Object) truth.holds()
                  : fixed.value().text(),
              "error_bound",
              errorBound(fixed.errorBound())));
    } else if (entry.finding() instanceof Entry.Deferred deferred) {
      json.put("no_closed_form", deferred.reason());
    }
    Entry.Comparison comparison = entry.comparison();
    if (comparison != null) {
      json.put(
          "comparison",
          Json.object(
              "relation",
              comparison.relation().symbol(),
              "threshold",
              ChainCodec.encode(comparison.threshold()),
              "threshold_error",
              ChainCodec.encodeError(comparison.threshold())));
    }
    if (!(entry.finding() instanceof Entry.Failed)) {
      json.putAll(ReportCodec.encode(entry.reports()));
    }
    json.putAll(
        reading(
            document,
            entry.finding() instanceof Entry.Failed failed
                ? Reading.failed(failed.failure())
                : reading));
    if (entry.query() != null && document.chain() != null) {
      json.put("query", QueryCodec.encode(entry.query()));
    }
    return json;
  }

  /** The fields "equations" and "formula". */
  public static Map<String, Object> equations(EquationSystem system) {
    List<Object> equations = new ArrayList<>(system.equations().size());
    for (EquationSystem.Definition equation : system.equations()) {
      equations.add(Json.object("name", equation.name(), "expression", equation.expression()));
    }
    return Json.object(
        "equations",
        equations,
        "formula",
        system.formula(),
        "rounding",
        system.exact() || Double.isNaN(system.rounding()) ? null : Json.number(system.rounding()));
  }

  /** The fields that say which property an entry is for. */
  public static Map<String, Object> heading(Entry entry) {
    return Json.object(
        "property",
        entry.property(),
        "name",
        entry.name().isEmpty() ? null : entry.name(),
        "type",
        entry.truthValued() ? "bool" : "number");
  }

  /** An entry for each reading, without its equations. */
  public static List<Object> readings(
      Document document, List<Entry> entries, List<Reading> readings) {
    List<Object> results = new ArrayList<>();
    for (int i = 0; i < entries.size(); i++) {
      Map<String, Object> json = heading(entries.get(i));
      json.putAll(reading(document, readings.get(i)));
      results.add(json);
    }
    return results;
  }

  /** The fields of an entry that depend on the point. */
  private static Map<String, Object> reading(Document document, Reading reading) {
    Map<String, Object> gradient = null;
    if (reading.gradient() != null) {
      gradient = new LinkedHashMap<>();
      for (int i = 0; i < reading.gradient().length; i++) {
        gradient.put(document.parameters().get(i), Json.number(reading.gradient()[i]));
      }
      document.integers().forEach(gradient::remove);
    }
    return Json.object(
        "value",
        reading.value() == null || reading.value() instanceof Value.Range
            ? null
            : value(reading.value()),
        "range",
        reading.value() instanceof Value.Range range
            ? Json.object("min", value(range.least()), "max", value(range.greatest()))
            : null,
        "infinite_because",
        reading.remarks().whyInfinite(),
        "exact_value",
        reading.value() instanceof Value.Precise precise
                && precise.number().exact()
                && (precise.number().value().bits() <= Circuit.BIT_BUDGET
                    || !document.circuit().mayRound())
            ? precise.number().toString()
            : null,
        "quantity",
        reading.quantity() == null ? null : value(reading.quantity()),
        "error_bound",
        errorBound(reading.errorBound()),
        "gradient",
        gradient,
        "hessian",
        reading.hessian() == null
            ? null
            : reading.hessian().named(document.parameters(), Json::number),
        "listings",
        reading.remarks().listings().isEmpty()
            ? null
            : reading.remarks().listings().stream().map(ResultWriter::listing).toList(),
        "error",
        reading.failure() == null ? null : error(reading.failure()));
  }

  private static Object listing(List<Remarks.Row> rows) {
    return Json.object(
        "states",
        rows.stream()
            .map(
                row ->
                    Json.object(
                        "state",
                        row.state(),
                        "value",
                        row.value() == null ? null : value(row.value()),
                        "formula",
                        row.formula()))
            .toList());
  }

  public static Map<String, Object> error(FragmcException failure) {
    return Json.object(
        "kind", failure.kind().name().toLowerCase(Locale.ROOT), "message", failure.getMessage());
  }

  private static @Nullable Object errorBound(double bound) {
    return bound == 0 ? null : Double.isNaN(bound) ? "none" : Json.number(bound);
  }

  public static Object value(Value value) {
    if (value instanceof Value.Truth truth) {
      return truth.holds();
    }
    return value instanceof Value.Real real
        ? Json.number(real.number())
        : new Json.Digits(value.text());
  }

  private static int versionOf(Document document) {
    if (!document.integers().isEmpty()) {
      return 3;
    }
    LabelledChain chain = document.chain();
    if (chain != null && chain.columns().stream().anyMatch(column -> column.outcomes() != null)) {
      return 3;
    }
    int version = 1;
    for (Entry entry : document.entries()) {
      if (entry.query() != null && QueryCodec.hasPaths(entry.query())) {
        return 3;
      }
      version = entry.finding() instanceof Entry.Cored ? 2 : version;
    }
    return version;
  }
}
