package dev.fragmc.internal.language.jani;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Source;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a text into {@link Json} values, without recursion. It drops comments and "x-" members. */
final class JsonReader {
  /** Tools write a long sum or conjunction as a deep one. */
  static final int MAX_DEPTH = 1_000_000;

  private static final int TOKENS_PER_CHECK = 4096;

  private final Source source;
  private final Monitor monitor;
  // The finished parts of all open objects and lists, with the keys of those in objects.
  private final List<Json> values = new ArrayList<>();
  private final List<String> keys = new ArrayList<>();
  // For each open one, its offset and where its values start.
  private final IntArrayList open = new IntArrayList();

  private JsonReader(Source source, Monitor monitor) {
    this.source = source;
    this.monitor = monitor;
  }

  static Json read(Source source, Monitor monitor) {
    JsonFactory factory =
        JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
            .streamReadConstraints(
                StreamReadConstraints.builder()
                    .maxNestingDepth(Integer.MAX_VALUE)
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .maxNumberLength(Integer.MAX_VALUE)
                    .build())
            .build();
    char[] text = source.text().toCharArray();
    if (text.length > 0 && text[0] == 0xFEFF) {
      text[0] = ' ';
    }
    JsonReader reader = new JsonReader(source, monitor);
    try (JsonParser parser = factory.createParser(text)) {
      return reader.document(parser);
    } catch (JsonProcessingException e) {
      throw reader.fault(e);
    } catch (IOException e) {
      throw Failures.io("cannot read " + source.name(), e);
    }
  }

  private Json document(JsonParser parser) throws IOException {
    for (long tokens = 0; values.isEmpty() || !open.isEmpty(); tokens++) {
      if (tokens % TOKENS_PER_CHECK == 0) {
        monitor.check();
      }
      JsonToken token = parser.nextToken();
      if (token == null) {
        throw at(0).error("the file is empty");
      }
      take(token, parser);
    }
    int end = (int) parser.currentLocation().getCharOffset();
    String rest = source.text().substring(Math.min(end, source.text().length()));
    if (!rest.isBlank()) {
      throw at(source.text().length() - rest.stripLeading().length())
          .error("text follows the end of the model");
    }
    return values.get(0);
  }

  private void take(JsonToken token, JsonParser parser) throws IOException {
    switch (token) {
      case FIELD_NAME -> keys.add(parser.currentName());
      case START_OBJECT, START_ARRAY -> {
        if (open.size() == 2 * MAX_DEPTH) {
          throw at(offset(parser))
              .error("the nesting is beyond the limit of " + Words.count(MAX_DEPTH, "level"));
        }
        open.add(offset(parser));
        open.add(values.size());
      }
      case END_OBJECT, END_ARRAY -> close(token == JsonToken.END_OBJECT, parser);
      case VALUE_STRING ->
          add(offset(parser), isDropped(parser) ? "" : parser.getText(), null, parser);
      case VALUE_TRUE, VALUE_FALSE ->
          add(offset(parser), token == JsonToken.VALUE_TRUE, null, parser);
      case VALUE_NULL -> add(offset(parser), null, null, parser);
      default -> add(offset(parser), new Json.Digits(parser.getText()), null, parser);
    }
  }

  private void close(boolean object, JsonParser parser) {
    List<Json> parts = values.subList(open.popInt(), values.size());
    Json[] elements = parts.toArray(new Json[0]);
    parts.clear();
    String[] names = null;
    if (object) {
      List<String> own = keys.subList(keys.size() - elements.length, keys.size());
      names = own.toArray(new String[0]);
      own.clear();
    }
    add(open.popInt(), elements, names, parser);
  }

  private void add(
      int offset, @Nullable Object value, String @Nullable [] names, JsonParser parser) {
    if (isDropped(parser)) {
      keys.remove(keys.size() - 1);
    } else {
      values.add(new Json(source, offset, value, names));
    }
  }

  private boolean isDropped(JsonParser parser) {
    if (!parser.getParsingContext().inObject()) {
      return false;
    }
    String key = keys.get(keys.size() - 1);
    return key.equals("comment") || key.startsWith("x-") || key.equals("$schema");
  }

  private static int offset(JsonParser parser) {
    return (int) parser.currentTokenLocation().getCharOffset();
  }

  private Place at(long offset) {
    return new Place(source, (int) Math.max(0, Math.min(offset, source.text().length())));
  }

  private FragmcException fault(JsonProcessingException e) {
    JsonLocation location = e.getLocation();
    Place place = at(location == null ? 0 : location.getCharOffset());
    String cause = String.valueOf(e.getOriginalMessage());
    if (e instanceof JsonEOFException || cause.startsWith("Unexpected end-of-input")) {
      return at(source.text().stripTrailing().length())
          .error(
              "the file ends too early"
                  + (open.isEmpty()
                      ? ""
                      : ", within what starts at " + at(open.getInt(open.size() - 2))));
    }
    // What follows these speaks of the library's settings.
    for (String aside :
        List.of(
            ": maybe a (non",
            ": enable `",
            " (for ",
            " (consider",
            ": was expecting (JSON",
            ": expected a valid value")) {
      int start = cause.indexOf(aside);
      cause = start < 0 ? cause : cause.substring(0, start);
    }
    return place.error(
        "this is not JSON: " + Words.abridged(cause, 150).replaceAll("[\\p{Cntrl}\\p{Cf}]", " "));
  }
}
