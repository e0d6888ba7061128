package dev.fragmc.internal.language.syntax;

/** The tokens of a text, by index. From the index {@link #end} on, all are the end of the text. */
final class Tokens {
  /** The {@link #letter} of min and max. */
  static final char EXTREME = 'm';

  /** The {@link #letter} of a token that is no operator of properties. */
  static final char NO_LETTER = ' ';

  private final Source source;
  private final Vocabulary vocabulary;
  private final int[] words;
  private final int[] starts;
  private final int end;
  private final int semicolon;

  Tokens(Source source, Vocabulary vocabulary, int[] words, int[] starts, int end) {
    this.source = source;
    this.vocabulary = vocabulary;
    this.words = words;
    this.starts = starts;
    this.end = end;
    semicolon = vocabulary.find(Kind.SEMICOLON);
  }

  int end() {
    return end;
  }

  /** A number below {@link #distinctWords} that tokens share if they are spelt alike. */
  int word(int token) {
    return token < end ? words[token] : Vocabulary.ABSENT;
  }

  int distinctWords() {
    return vocabulary.size();
  }

  Kind kind(int token) {
    return token < end ? vocabulary.kind(words[token]) : Kind.END;
  }

  /** The first semicolon from this token on, or else the end. */
  int nextSemicolon(int from) {

    int token = from;
    while (token < end && words[token] != semicolon) {
      token++;
    }
    return token;
  }

  String text(int token) {
    return vocabulary.spelling(word(token));
  }

  /** The tokens from {@code first} up to {@code after}, with one space for each gap. */
  String text(int first, int after) {
    StringBuilder text = new StringBuilder(text(first));
    for (int token = first + 1; token < after; token++) {
      text.append(starts[token] > stop(token - 1) ? " " : "").append(text(token));
    }
    return text.toString();
  }

  Source source() {
    return source;
  }

  int offset(int token) {
    return starts[token];
  }

  Place place(int token) {
    return new Place(source, starts[token]);
  }

  Place placeAfter(int token) {
    return new Place(source, stop(token));
  }

  private int stop(int token) {
    return starts[token] + text(token).length();
  }

  /** Whether a line ends between a token and the one before it. */
  boolean startsLine(int token) {
    return token > 0 && source.text().substring(starts[token - 1], starts[token]).contains("\n");
  }

  /** Whether a token is the name of a function, before its bracket. */
  boolean isCall(int token) {
    return kind(token + 1) == Kind.OPEN
        && (Builtins.isFunction(text(token))
            || text(token).equals("func")
            || text(token).equals("multi"));
  }

  boolean isFilter(int token) {
    return kind(token + 1) == Kind.OPEN && text(token).equals("filter");
  }

  /** The operator that a token can be in a property. Any of them can be a name too. */
  char letter(int token) {
    String text = text(token);
    return switch (text) {
      case "P", "R", "S", "T", "E", "A", "C", "I", "X", "F", "G", "U", "W" -> text.charAt(0);
      // A chain has no choices to resolve, so Pmin, Pmax and their kin are all P.
      case "Pmin", "Pmax", "Rmin", "Rmax", "Tmin", "Tmax" -> text.charAt(0);
      case "LRA" -> 'S';
      case "min", "max" -> isCall(token) ? NO_LETTER : EXTREME;
      default -> NO_LETTER;
    };
  }

  boolean isOneOf(int token, String letters) {
    return letters.indexOf(letter(token)) >= 0;
  }

  /** The same tokens, but with one keyword taken for a name. */
  Tokens withName(int token) {
    int[] changed = words.clone();
    changed[token] = vocabulary.add(text(token), Kind.NAME);
    return new Tokens(source, vocabulary, changed, starts, end);
  }
}
