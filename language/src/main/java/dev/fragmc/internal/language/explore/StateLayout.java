package dev.fragmc.internal.language.explore;

import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.TypedModel;
import java.util.List;
import java.util.StringJoiner;

/** Where each variable's bits lie in a packed state. No variable straddles two words. */
public final class StateLayout {
  /** One variable's place; it stores its value minus {@code low}. */
  public record Field(int word, int shift, int bits, long low, long high) {
    public long mask() {
      return ((1L << bits) - 1) << shift;
    }

    public long read(long[] state) {
      return ((state[word] >>> shift) & ((1L << bits) - 1)) + low;
    }

    public long encode(long value) {
      return (value - low) << shift;
    }

    public void write(long[] states, int start, long value) {
      states[start + word] = (states[start + word] & ~mask()) | encode(value);
    }
  }

  private final List<TypedModel.Variable> variables;
  private final Field[] fields;
  private final int words;

  StateLayout(List<TypedModel.Variable> variables) {
    this.variables = variables;
    fields = new Field[variables.size()];
    int word = 0;
    int used = 0;
    for (int i = 0; i < fields.length; i++) {
      TypedModel.Variable variable = variables.get(i);
      int bits = Long.SIZE - Long.numberOfLeadingZeros(variable.high() - variable.low());
      if (used + bits > Long.SIZE) {
        word++;
        used = 0;
      }
      fields[i] = new Field(word, bits == 0 ? 0 : used, bits, variable.low(), variable.high());
      used += bits;
    }
    words = word + 1;
  }

  public int words() {
    return words;
  }

  public List<TypedModel.Variable> variables() {
    return variables;
  }

  public Field field(int variable) {
    return fields[variable];
  }

  public long value(long[] state, int variable) {
    return fields[variable].read(state);
  }

  /** One variable's value as PRISM writes it, such as s=3. */
  public String describe(long[] state, int variable) {
    long value = value(state, variable);
    return variables.get(variable).name()
        + "="
        + (variables.get(variable).type() == Type.BOOL
            ? Boolean.toString(value != 0)
            : Long.toString(value));
  }

  /** A whole state, cut short if it is long. */
  public String describe(long[] state) {
    StringJoiner text = new StringJoiner(", ");
    for (int variable = 0; variable < fields.length; variable++) {
      text.add(describe(state, variable));
    }
    return "(" + Words.abridged(text.toString(), 200) + ")";
  }
}
