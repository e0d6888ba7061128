package dev.fragmc.internal.language.syntax;

import dev.fragmc.internal.common.Monitor;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Cuts a text into tokens, each as long as it can be. */
final class Lexer {
  /** Typographic characters, and below each the plain one that it stands for. */
  private static final String TYPOGRAPHIC =
      "\u2018\u2019\u2032\u00b4\u201c\u201d\u201e\u2212\u2013\u2011\u00a0\u2009\u202f\u2002\u2003\u200b\ufeff\u001a";

  private static final String PLAIN = "''''\"\"\"---        ";

  /** Zeros after the text, so that looking ahead needs no test for its end. */
  private static final int PADDING = 3;

  private static final int ASCII = 128;
  private static final boolean[] IN_WORD = new boolean[ASCII];

  /** The characters that can be the second of a symbol, or of a comment's start. */
  private static final boolean[] ENDS_SYMBOL = new boolean[ASCII];

  static {
    Arrays.fill(IN_WORD, 'a', 'z' + 1, true);
    Arrays.fill(IN_WORD, 'A', 'Z' + 1, true);
    Arrays.fill(IN_WORD, '0', '9' + 1, true);
    IN_WORD['_'] = true;
    for (char second : "=>|/".toCharArray()) {
      ENDS_SYMBOL[second] = true;
    }
  }

  private final Source source;
  private final Vocabulary vocabulary = new Vocabulary();

  /** The word of each character that is a symbol by itself. */
  private final int[] lone = new int[ASCII];

  private final char[] text;
  private final int length;
  private int[] words;
  private int[] starts;
  private int count;
  private int at;

  private Lexer(Source source) {
    this.source = source;
    length = source.text().length();
    text = new char[length + PADDING];
    source.text().getChars(0, length, text, 0);
    // Dense models have a token for every three characters or so.
    words = new int[Math.min(length / 3, 1 << 20) + 1];
    starts = new int[words.length];
    for (Kind kind : Kind.values()) {
      if (kind.spelling().length() == 1) {
        lone[kind.spelling().charAt(0)] = vocabulary.find(kind);
      }
    }
  }

  static Tokens read(Source source, Monitor monitor) {
    Lexer lexer = new Lexer(source);
    lexer.makePlain();
    do {
      monitor.check();
    } while (lexer.readSome());
    lexer.append(Vocabulary.ABSENT, lexer.length);
    return new Tokens(source, lexer.vocabulary, lexer.words, lexer.starts, lexer.count - 1);
  }

  private void makePlain() {
    // The library makes these tests many times faster than a loop that has not been compiled yet.
    String whole = source.text();
    if (whole.getBytes(StandardCharsets.UTF_8).length == length && whole.indexOf(0x1a) < 0) {
      return;
    }
    for (int i = 0; i < length; i++) {
      if (text[i] > '~' || text[i] == 0x1a) {
        int known = TYPOGRAPHIC.indexOf(text[i]);
        text[i] = known < 0 ? text[i] : PLAIN.charAt(known);
      }
    }
  }

  /** Reads a batch of tokens, and says whether there may be more. */
  private boolean readSome() {
    makeRoom();
    for (int i = 0; i < Parsing.TOKENS_PER_CHECK; i++) {
      // Spaces and symbols of one character are most of a text, and get here without a call.
      char first = text[at];
      char second = text[at + 1];
      if (first == ' ') {
        at++;
      } else if ((first | second) < ASCII
          && lone[first] != Vocabulary.ABSENT
          && !ENDS_SYMBOL[second]) {
        words[count] = lone[first];
        starts[count++] = at++;
      } else if (at == length) {
        return false;
      } else if (!skipBlank(first, second)) {
        readToken();
      }
    }
    return true;
  }

  private void makeRoom() {
    if (words.length - count <= Math.min(Parsing.TOKENS_PER_CHECK, length - at)) {
      words = Arrays.copyOf(words, count + count / 2 + Parsing.TOKENS_PER_CHECK + 1);
      starts = Arrays.copyOf(starts, words.length);
    }
  }

  private boolean skipBlank(char first, char second) {
    if (first == '/' && second == '/') {
      int end = source.text().indexOf('\n', at);
      at = end < 0 ? length : end;
      return true;
    }
    boolean blank =
        first < ' ' && (first == '\n' || first == '\t' || first == '\r' || first == '\f');
    at += blank ? 1 : 0;
    return blank;
  }

  private void readToken() {
    int start = at;
    char first = text[start];
    Kind kind = null;
    if (isDigit(first) || (first == '.' && isDigit(text[at + 1]))) {
      kind = skipNumber();
    } else if (first < IN_WORD.length && IN_WORD[first]) {
      kind = skipWord();
    } else if (first == '"') {
      kind = skipString();
    } else {
      at += symbolLength(first, text[at + 1], text[at + 2]);
    }
    int word = vocabulary.find(text, start, at);
    append(word == Vocabulary.ABSENT ? newWord(kind, start) : word, start);
  }

  /** The vocabulary starts with all symbols, so one that is new, and has no kind, is a fault. */
  private int newWord(@Nullable Kind kind, int start) {
    if (kind == null) {
      throw SyntaxErrors.unknownCharacter(
          new Place(source, start), Character.codePointAt(text, start));
    }
    return vocabulary.add(new String(text, start, at - start), kind);
  }

  private void append(int word, int start) {
    words[count] = word;
    starts[count++] = start;
  }

  private Kind skipWord() {
    int prime = at;
    while (text[prime] < IN_WORD.length && IN_WORD[text[prime]]) {
      prime++;
    }
    at = prime;
    while (text[prime] == ' ' || text[prime] == '\t') {
      prime++;
    }
    if (text[prime] != '\'') {
      return Kind.NAME;
    }
    at = prime + 1;
    return Kind.PRIMED;
  }

  private Kind skipNumber() {
    skipDigits(at);
    if (text[at] == '.' && isDigit(text[at + 1])) {
      skipDigits(at + 1);
    }
    if (text[at] == 'e' || text[at] == 'E') {
      int exponent = text[at + 1] == '+' || text[at + 1] == '-' ? at + 2 : at + 1;
      if (isDigit(text[exponent])) {
        skipDigits(exponent);
      }
    }
    return Kind.NUMBER;
  }

  private void skipDigits(int from) {
    at = from;
    while (isDigit(text[at])) {
      at++;
    }
  }

  private Kind skipString() {
    int start = at++;
    while (text[at] != '"') {
      if (at == length || text[at] == '\n') {
        throw SyntaxErrors.unknownCharacter(new Place(source, start), '"');
      }
      at++;
    }
    at++;
    return Kind.STRING;
  }

  /** "<-" is two tokens, so that x<-1 stays a comparison. */
  private static int symbolLength(char first, char second, char third) {
    return switch (first) {
      case '-', '=' -> second == '>' ? 2 : 1;
      case '>', '!' -> second == '=' ? 2 : 1;
      case '.' -> second == '.' ? 2 : 1;
      case '<' -> second != '=' ? 1 : third == '>' ? 3 : 2;
      case '|' -> second != '|' ? 1 : third == '|' ? 3 : 2;
      default -> 1;
    };
  }

  private static boolean isDigit(char character) {
    return character >= '0' && character <= '9';
  }
}
