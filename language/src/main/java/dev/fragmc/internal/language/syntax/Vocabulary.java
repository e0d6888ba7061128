package dev.fragmc.internal.language.syntax;

import java.util.Arrays;

/** Numbers the distinct spellings of one text, so that a token is an int and makes no garbage. */
final class Vocabulary {
  /** What {@link #find} gives for a new spelling. It is also the number of the text's end. */
  static final int ABSENT = 0;

  private static final int GOLDEN_RATIO = 0x9E3779B9;

  private String[] spellings = new String[256];
  private char[][] characters = new char[spellings.length][];
  private int[] hashes = new int[spellings.length];
  private Kind[] kinds = new Kind[spellings.length];
  private int[] slots = new int[2 * spellings.length];

  private int shift = Integer.numberOfLeadingZeros(slots.length - 1);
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

  /** The number of a keyword's or symbol's plain spelling. */
  int find(Kind kind) {
    return find(kind.spelling().toCharArray(), 0, kind.spelling().length());
  }

  /** The number of the characters from {@code start} up to {@code end}, or {@link #ABSENT}. */
  int find(char[] text, int start, int end) {
    int hash = 0;
    for (int i = start; i < end; i++) {
      hash = 31 * hash + text[i];
    }
    for (int slot = (hash * GOLDEN_RATIO) >>> shift; ; slot = (slot + 1) & (slots.length - 1)) {
      int word = slots[slot];
      if (word == ABSENT || (hashes[word] == hash && matches(characters[word], text, start, end))) {
        return word;
      }
    }
  }

  private static boolean matches(char[] spelling, char[] text, int start, int end) {
    int difference = spelling.length - (end - start);
    for (int i = 0; difference == 0 && i < spelling.length; i++) {
      difference = spelling[i] - text[start + i];
    }
    return difference == 0;
  }

  /** Gives a spelling the next number. */
  int add(String spelling, Kind kind) {
    if (size == spellings.length) {
      grow();
    }
    spellings[size] = spelling;
    characters[size] = spelling.toCharArray();
    hashes[size] = spelling.hashCode();
    kinds[size] = kind;

    index(size);
    return size++;
  }

  private void grow() {
    spellings = Arrays.copyOf(spellings, 2 * size);
    kinds = Arrays.copyOf(kinds, 2 * size);
    characters = Arrays.copyOf(characters, 2 * size);
    hashes = Arrays.copyOf(hashes, 2 * size);
    slots = new int[4 * size];
    shift--;
    for (int word = ABSENT + 1; word < size; word++) {
      index(word);
    }
  }

  private void index(int word) {
    int slot = (hashes[word] * GOLDEN_RATIO) >>> shift;
    while (slots[slot] != ABSENT) {
      slot = (slot + 1) & (slots.length - 1);
    }
    slots[slot] = word;
  }
}
