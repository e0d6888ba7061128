package dev.fragmc.internal.runtime.file;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.EquationSystem;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.TooClose;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Origin;
import dev.fragmc.internal.runtime.Value;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads a result file of this or any earlier version. */
public final class ResultReader {
  private ResultReader() {}

  public static Document load(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in, file.toString());
    } catch (IOException e) {
      throw Failures.io("cannot read " + file, e);
    }
  }

  /** Reads a document; {@code name} is for messages. */
  public static Document read(InputStream in, String name) {
    try {
      Object json = Json.read(in);
      if (!(json instanceof Map<?, ?> members)
          || !ResultWriter.FORMAT.equals(members.get("format"))) {
        throw Failures.input(
            name + " is not a fragmc result file; make one with fragmc check --out");
      }
      return document(Fields.of(json), name);
    } catch (JsonProcessingException e) {
      String place =
          e.getLocation() == null
              ? ""
              : ":" + e.getLocation().getLineNr() + ":" + e.getLocation().getColumnNr();
      String cause = e.getOriginalMessage().replaceAll("(?s)\\s*[(:].*", "");
      throw Failures.input(
          name
              + place
              + ": this is damaged, or is no result file from fragmc check --out: "
              + Words.abridged(cause, 100));
    } catch (IOException | IllegalArgumentException | ArithmeticException | TooClose e) {
      throw Failures.input(
          name + " is damaged, or is no result file from fragmc check --out: " + e.getMessage());
    }
  }

  private static Document document(Fields json, String name) {
    int version = json.whole("version");
    if (version > ResultWriter.VERSION) {
      throw Failures.input(
          name
              + " has format version "
              + version
              + ", newer than this fragmc's "
              + ResultWriter.VERSION
              + "; upgrade fragmc, or run fragmc check again");
    }
    Fields.require(
        version >= 1 && json.has("results") && json.has("parameters"),
        "its version, parameters or results are missing");
    List<Fields> results = json.objects("results");
    Fields.require(
        !json.has("checksum") || json.text("checksum").equals(Checksum.of(json.members())),
        "its checksum does not match; if it was edited on purpose, remove the \"checksum\" field");
    List<String> parameters = json.texts("parameters");
    Fields.require(
        parameters.stream().allMatch(ExpressionReader::isName)
            && Set.copyOf(parameters).size() == parameters.size(),
        "a parameter's name is invalid or repeated");
    List<String> integers = json.texts("integers");
    Fields.require(parameters.containsAll(integers), "one of its integers is no parameter");
    Fields model = json.object("model");
    long states = (long) model.number("states", 0);
    Document.ModelSize size =
        new Document.ModelSize(
            model.text("type").equals("ctmc"),
            states,
            (long) model.number("transitions", 0),
            model.truth("complete", true),
            (long) model.number("lumped_states", (double) states));
    Circuit circuit = new Circuit(parameters, true);
    ChainCodec.Decoded stored =
        ChainCodec.decode(
            json.has("evaluation") ? json.object("evaluation") : new Fields(Map.of()),
            circuit,
            size.continuous());
    List<Entry> entries = new ArrayList<>();
    for (Fields entry : results) {
      Query query =
          entry.has("query") && stored.chain() != null
              ? QueryCodec.decode(entry.objects("query"), stored.chain().columns().size())
              : null;
      entries.add(
          new Entry(
              entry.text("name", ""),
              entry.text("property"),
              entry.text("type", "number").equals("bool"),
              finding(entry, parameters),
              query,
              ReportCodec.decode(entry)));
    }
    return new Document(
        size, circuit, stored.requirements(), stored.chain(), entries, origin(json), integers);
  }

  private static Origin origin(Fields json) {
    Map<String, String> constants = new LinkedHashMap<>();
    if (json.has("constants")) {
      Fields fixed = json.object("constants");
      fixed
          .members()
          .keySet()
          .forEach(key -> constants.put((String) key, fixed.text((String) key)));
    }
    Fields model = json.object("model");
    return new Origin(
        model.text("source", ""), model.text("sha256", ""), constants, json.texts("promoted"));
  }

  private static Entry.Finding finding(Fields entry, List<String> parameters) {
    if (entry.has("formula")) {
      ClosedForm form =
          ClosedForm.read(
              system(entry.has("stable_form") ? entry.object("stable_form") : entry, entry),
              parameters);
      return new Entry.Solved(
          entry.has("stable_form") ? form.shownAs(system(entry, entry)) : form,
          entry.has("comparison") ? comparison(entry.object("comparison")) : null);
    }
    if (entry.has("core")) {
      Fields core = entry.object("core");
      return new Entry.Cored(
          CoreCodec.decode(core, system(core, core), parameters),
          entry.has("comparison") ? comparison(entry.object("comparison")) : null,
          entry.text("no_closed_form"));
    }
    if (entry.has("constant_value")) {
      return new Entry.Fixed(
          entry.get("constant_value") instanceof Boolean holds
              ? new Value.Truth(holds)
              : new Value.Real(Double.parseDouble(entry.text("constant_value"))),
          "none".equals(entry.members().get("error_bound"))
              ? Double.NaN
              : entry.number("error_bound", 0));
    }
    if (entry.has("no_closed_form")) {
      return new Entry.Deferred(entry.text("no_closed_form"));
    }
    Fields error = entry.object("error");
    return new Entry.Failed(
        new FragmcException(
            error.choice("kind", FragmcException.Kind.class), error.text("message")));
  }

  private static EquationSystem system(Fields text, Fields entry) {
    return new EquationSystem(
        text.objects("equations").stream()
            .map(
                equation ->
                    new EquationSystem.Definition(
                        equation.text("name"), equation.text("expression")))
            .toList(),
        text.text("formula"),
        entry.whole("operations", 0),
        entry.truth("exact", true),
        text.number("rounding", entry.truth("exact", true) ? 0 : Double.NaN));
  }

  private static Entry.Comparison comparison(Fields json) {
    return new Entry.Comparison(
        Operator.relation(json.text("relation")),
        ChainCodec.decodeConstant(
            json.text("threshold"), json.number("threshold_error", Double.NaN)));
  }
}
