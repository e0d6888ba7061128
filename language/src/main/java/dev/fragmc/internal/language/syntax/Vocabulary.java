package dev.fragmc.internal.language.syntax;

import java.util.Arrays;

/** Numbers the distinct spellings of one text, so that a token is an int and makes no garbage. */
final class Vocabulary {
  /** What {@link #find} gives for a new spelling. It is also the number of the text's end. */
  static final int ABSENT = 0;

  private static final int GOLDEN_RATIO = 0x9E3779B9;

  private String[] spellings = new String[256];
  private Kind[] kinds = new Kind[spellings.length];
  private int[] slots = new int[2 * spellings.length];
  private int size;

  Vocabulary() {
    spellings[ABSENT] = "";
    kinds[ABSENT] = Kind.END;
    size = 1;
    for (Kind kind : Kind.values()) {
      for (String spelling : kind.spellings) {
        add(spelling, kind);
      }
    }
  }

  String spelling(int word) {
    return spellings[word];
  }

  Kind kind(int word) {
    return kinds[word];
  }

  int size() {
    return size;
  }

  /** The number of the characters from {@code start} up to {@code end}, or {@link #ABSENT}. */
  int find(char[] text, int start, int end) {
    int hash = 0;
    for (int i = start; i < end; i++) {
      hash = 31 * hash + text[i];
    }
    int slot = firstSlot(hash);
    while (slots[slot] != ABSENT && !matches(spellings[slots[slot]], text, start, end)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slots[slot];
  }

  private static boolean matches(String spelling, char[] text, int start, int end) {
    if (spelling.length() != end - start) {
      return false;
    }
    int at = start;
    while (at < end && spelling.charAt(at - start) == text[at]) {
      at++;
    }
    return at == end;
  }

  /** Gives a spelling the next number. */
  int add(String spelling, Kind kind) {
    if (size == spellings.length) {
      grow();
    }
    spellings[size] = spelling;
    kinds[size] = kind;
    index(size);
    return size++;
  }

  private void grow() {
    spellings = Arrays.copyOf(spellings, 2 * size);
    kinds = Arrays.copyOf(kinds, 2 * size);
    slots = new int[4 * size];
    for (int word = ABSENT + 1; word < size; word++) {
      index(word);
    }
  }

  private void index(int word) {
    int slot = firstSlot(spellings[word].hashCode());
    while (slots[slot] != ABSENT) {
      slot = (slot + 1) & (slots.length - 1);
    }
    slots[slot] = word;
  }

  private int firstSlot(int hash) {
    return (hash * GOLDEN_RATIO) >>> Integer.numberOfLeadingZeros(slots.length - 1);
  }
}
