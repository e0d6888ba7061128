package dev.fragmc.internal.runtime.file;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.runtime.Decimals;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.io.InputStream;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * JSON as plain objects: maps, lists, strings, booleans, ints and {@link Digits}. A list of ints is
 * an {@link IntArrayList}, since a chain has millions.
 */
public final class Json {
  /** A number that is written, or was read, as exactly this text. */
  public record Digits(String text) {}

  private static final int MAX_DEPTH = 64;

  /** Objects and lists deeper than this are written on one line. */
  private static final int INDENTED_DEPTH = 4;

  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .disable(StreamWriteFeature.FLUSH_PASSED_TO_STREAM)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(MAX_DEPTH)
                  .maxStringLength(Integer.MAX_VALUE)
                  .build())
          .streamWriteConstraints(
              StreamWriteConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .build();

  private Json() {}

  /** An object that keeps its order, from names and values in turn. A null value is left out. */
  public static Map<String, Object> object(@Nullable Object... members) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < members.length; i += 2) {
      Object value = members[i + 1];
      if (value != null) {
        object.put((String) requireNonNull(members[i]), value);
      }
    }
    return object;
  }

  /** A number; an infinity or NaN becomes a string. */
  public static Object number(double value) {
    return Double.isFinite(value) ? new Digits(Decimals.text(value)) : Numbers.text(value);
  }

  /** Writes a value and a line feed, indented or all on one line. It does not flush. */
  public static void write(Object value, boolean indented, Writer out) throws IOException {
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      Layout layout = new Layout(indented ? INDENTED_DEPTH : 0);
      json.setPrettyPrinter(layout);
      write(value, json, layout);
      json.writeRaw('\n');
    }
  }

  private static void write(Object value, JsonGenerator json, Layout layout) throws IOException {
    if (value instanceof Map<?, ?> object) {
      json.writeStartObject();
      for (Map.Entry<?, ?> member : object.entrySet()) {
        json.writeFieldName((String) member.getKey());
        write(member.getValue(), json, layout);
      }
      json.writeEndObject();
    } else if (value instanceof IntArrayList numbers) {
      layout.keepNextOnOneLine();
      json.writeArray(numbers.elements(), 0, numbers.size());
    } else if (value instanceof List<?> list) {
      if (list.isEmpty() || list.get(0) instanceof String) {
        layout.keepNextOnOneLine();
      }
      json.writeStartArray();
      for (Object element : list) {
        write(element, json, layout);
      }
      json.writeEndArray();
    } else if (value instanceof String text) {
      json.writeString(text);
    } else if (value instanceof Boolean truth) {
      json.writeBoolean(truth);
    } else {
      json.writeNumber(value instanceof Digits digits ? digits.text() : value.toString());
    }
  }

  /** Reads one value that fills the stream. A member that is null is left out. */
  public static Object read(InputStream in) throws IOException {
    try (JsonParser json = FACTORY.createParser(in)) {
      if (json.nextToken() == null) {
        throw new IOException("it is empty");
      }
      Object value = read(json);
      if (json.nextToken() != null) {
        throw new IOException("text follows its end");
      }
      return value;
    }
  }

  private static Object read(JsonParser json) throws IOException {
    switch (json.currentToken()) {
      case START_OBJECT -> {
        Map<String, Object> object = new LinkedHashMap<>();
        while (json.nextToken() != JsonToken.END_OBJECT) {
          String name = json.currentName();
          if (json.nextToken() != JsonToken.VALUE_NULL) {
            object.put(name, read(json));
          }
        }
        return object;
      }
      case START_ARRAY -> {
        IntArrayList numbers = new IntArrayList();
        for (json.nextToken(); isInt(json); json.nextToken()) {
          numbers.add(json.getIntValue());
        }
        if (json.currentToken() == JsonToken.END_ARRAY) {
          return numbers;
        }
        List<Object> list = new ArrayList<>(numbers);
        for (; json.currentToken() != JsonToken.END_ARRAY; json.nextToken()) {
          list.add(read(json));
        }
        return list;
      }
      case VALUE_STRING -> {
        return json.getText();
      }
      case VALUE_TRUE, VALUE_FALSE -> {
        return json.getBooleanValue();
      }
      default -> {
        return isInt(json) ? (Object) json.getIntValue() : new Digits(json.getText());
      }
    }
  }

  private static boolean isInt(JsonParser json) throws IOException {
    if (json.currentToken() == JsonToken.VALUE_NUMBER_FLOAT) {
      // Some tools rewrite 3 as 3.0.
      return json.getText().endsWith(".0") && json.getText().matches("-?\\d{1,9}\\.0");
    }
    return json.currentToken() == JsonToken.VALUE_NUMBER_INT
        && json.getNumberType() == JsonParser.NumberType.INT;
  }
}
