package dev.fragmc.internal.report;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.analysis.region.Allowance;
import dev.fragmc.internal.analysis.request.GivenRanges;
import dev.fragmc.internal.checker.Turns;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.TextFiles;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.pictures.Diagram;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Origin;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.runtime.file.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One HTML file that holds its data, style and script, and loads nothing.
 *
 * @param entries the properties to show
 * @param given the starting values that were given
 * @param required what each property that is a number must satisfy
 * @param allowance for each property's curves, and again for its region
 */
public record Page(
    Document document,
    List<Entry> entries,
    Point given,
    GivenRanges region,
    Entry.@Nullable Comparison required,
    Allowance allowance) {
  public static final Duration DEFAULT_TIME = Duration.ofSeconds(10);

  /** A result keeps the lumped chain, but not the names of its states. */
  public static final Artist NO_MODEL =
      entry -> {
        throw Failures.unsupported(
            "this page was made from a result, which does not keep the model's states");
      };

  /** Each comes after those that it imports. */
  private static final List<String> SCRIPTS =
      List.of(
          "ratio",
          "intervals",
          "program",
          "point",
          "dom",
          "equations",
          "chart",
          "controls",
          "card",
          "page");

  /** Draws the fragments of a property, if it has any, or throws why it cannot. */
  public interface Artist {
    Optional<Diagram> draw(Entry entry);
  }

  /** The file's text, and for each property what was left out of it, as a failure. */
  public record Written(String html, List<Reading> readings) {}

  /** Does the work. If the monitor stops it, the page has what is known by then. */
  public Written write(Artist artist, Monitor monitor) {
    // There is no page without them, even if a hard property has used up the time.
    Controls controls =
        new Controls(document, entries, given, region, monitor.withGrace(Duration.ofSeconds(2)));
    List<Section> sections =
        entries.stream().map(entry -> new Section(this, entry, controls, monitor)).toList();
    List<Consumer<Section>> stages = new ArrayList<>();
    stages.add(Section::readStart);
    stages.add(
        section -> {
          monitor.phase("drawing");
          Part.fragments(section.entry(), artist).ifPresent(part -> section.add("fragments", part));
        });
    // Under a time limit, coarser curves are better than none of the region.
    long share =
        Math.min(allowance.time().toNanos(), monitor.nanosLeft() / (2L * sections.size() + 1));
    stages.add(section -> section.readCurves(Duration.ofNanos(share)));
    if (region.ranges().values().stream().anyMatch(range -> !range.isPoint())) {
      stages.add(
          section -> section.demand().ifPresent(new Survey(this, controls, section, monitor)::run));
      if (sections.stream().allMatch(section -> section.demand().isEmpty())) {
        monitor.warn(
            "no property has a threshold, so the region only gives the sliders their ranges");
      }
    }
    for (Consumer<Section> stage : stages) {
      Turns.map(sections, monitor, section -> section.attempt(stage), Section::fail);
    }
    monitor.announce("writing the page");
    return new Written(html(controls, sections), sections.stream().map(Section::outcome).toList());
  }

  private String html(Controls controls, List<Section> sections) {
    Map<String, Object> data = controls.json();
    data.put("properties", sections.stream().map(Section::json).toList());
    String script =
        SCRIPTS.stream()
            .map(name -> resource(name + ".js").replaceAll("(?m)^import .*\n|^export ", ""))
            .collect(Collectors.joining());
    Origin origin = document.origin();
    String source = origin.source().replaceFirst(".*[/\\\\]", "");
    Map<String, String> parts =
        Map.of(
            "title", escaped(source.matches("|<\\w+>") ? "Report" : source),
            "about", escaped(about()),
            "origin",
                origin.sha256().isEmpty()
                    ? ""
                    : escaped("The model's SHA-256 is " + origin.sha256() + "."),
            "values",
                sections.stream()
                    .map(one -> "<li>" + escaped(one.summary()) + "</li>")
                    .collect(Collectors.joining()),
            "start", escaped(controls.describeStart()),
            "style", resource("page.css"),
            "data", embedded(data),
            "script", script,
            "digest", Base64.getEncoder().encodeToString(Origin.digest(script)));
    // One pass, so that a name such as {{script}} stays as it is.
    return Pattern.compile("\\{\\{(\\w+)}}")
        .matcher(resource("page.html"))
        .replaceAll(slot -> Matcher.quoteReplacement(requireNonNull(parts.get(slot.group(1)))));
  }

  private String about() {
    Document.ModelSize size = document.size();
    List<String> constants =
        document.origin().constants().entrySet().stream()
            .map(one -> one.getKey() + " = " + one.getValue())
            .toList();
    return "A "
        + (size.continuous() ? "continuous" : "discrete")
        + "-time Markov model with "
        + (size.complete() ? "" : "at least ")
        + Words.count(size.states(), "state")
        + " and "
        + Words.count(document.parameters().size(), "parameter")
        + (constants.isEmpty() ? "." : ", for " + String.join(", ", constants) + ".");
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;");
  }

  /** With no "<", nothing in the data can end its element. */
  private static String embedded(Map<String, Object> data) {
    StringWriter text = new StringWriter();
    try {
      Json.write(data, false, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString().replace("<", "\\u003c");
  }

  private static String resource(String name) {
    try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name))) {
      return TextFiles.normalised(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
