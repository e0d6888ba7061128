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

  private static final boolean[] IN_WORD = new boolean[128];

  static {
    Arrays.fill(IN_WORD, 'a', 'z' + 1, true);
    Arrays.fill(IN_WORD, 'A', 'Z' + 1, true);
    Arrays.fill(IN_WORD, '0', '9' + 1, true);
    IN_WORD['_'] = true;
  }

  private final Source source;
  private final Vocabulary vocabulary = new Vocabulary();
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
    // Dense models have a token for every two or three characters.
    words = new int[Math.min(length / 2, 1 << 20) + 2];
    starts = new int[words.length];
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
    for (int i = 0; i < Parsing.TOKENS_PER_CHECK; i++) {
      skipBlanks();
      if (at == length) {
        return false;
      }
      readToken();
    }
    return true;
  }

  private void skipBlanks() {
    while (true) {
      char next = text[at];
      if (next == ' ' || next == '\n' || next == '\t' || next == '\r' || next == '\f') {
        at++;
      } else if (next == '/' && text[at + 1] == '/') {
        while (at < length && text[at] != '\n') {
          at++;
        }
      } else {
        return;
      }
    }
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
    int word = at == start + 1 ? vocabulary.find(first) : vocabulary.find(text, start, at);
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
    if (count == words.length) {
      words = Arrays.copyOf(words, count + count / 2);
      starts = Arrays.copyOf(starts, words.length);
    }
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
