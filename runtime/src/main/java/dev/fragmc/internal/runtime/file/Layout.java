package dev.fragmc.internal.runtime.file;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.MinimalPrettyPrinter;
import java.io.IOException;
import java.util.BitSet;

/**
 * Indents the outer levels of a document, and keeps each small object, such as an equation, on a
 * line.
 */
final class Layout extends MinimalPrettyPrinter {
  private static final long serialVersionUID = 1L;

  private final int indentedDepth;
  private final BitSet indented = new BitSet();
  private int depth;
  private boolean oneLine;

  Layout(int indentedDepth) {
    this.indentedDepth = indentedDepth;
  }

  void keepNextOnOneLine() {
    oneLine = true;
  }

  @Override
  public void writeStartObject(JsonGenerator json) throws IOException {
    open(json, '{');
  }

  @Override
  public void writeStartArray(JsonGenerator json) throws IOException {
    open(json, '[');
  }

  @Override
  public void beforeObjectEntries(JsonGenerator json) throws IOException {
    newLine(json, depth, "");
  }

  @Override
  public void beforeArrayValues(JsonGenerator json) throws IOException {
    newLine(json, depth, "");
  }

  @Override
  public void writeObjectFieldValueSeparator(JsonGenerator json) throws IOException {
    json.writeRaw(": ");
  }

  @Override
  public void writeObjectEntrySeparator(JsonGenerator json) throws IOException {
    json.writeRaw(',');
    newLine(json, depth, " ");
  }

  @Override
  public void writeArrayValueSeparator(JsonGenerator json) throws IOException {
    json.writeRaw(',');
    newLine(json, depth, "");
  }

  @Override
  public void writeEndObject(JsonGenerator json, int entries) throws IOException {
    close(json, '}');
  }

  @Override
  public void writeEndArray(JsonGenerator json, int values) throws IOException {
    close(json, ']');
  }

  private void open(JsonGenerator json, char bracket) throws IOException {
    json.writeRaw(bracket);
    indented.set(++depth, depth <= indentedDepth && !oneLine);
    oneLine = false;
  }

  private void close(JsonGenerator json, char bracket) throws IOException {
    newLine(json, depth - 1, "");
    json.writeRaw(bracket);
    depth--;
  }

  private void newLine(JsonGenerator json, int level, String otherwise) throws IOException {
    if (indented.get(depth)) {
      json.writeRaw("\n" + "  ".repeat(level));
    } else if (!otherwise.isEmpty()) {
      json.writeRaw(otherwise);
    }
  }
}
