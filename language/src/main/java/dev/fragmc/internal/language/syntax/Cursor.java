package dev.fragmc.internal.language.syntax;

import dev.fragmc.internal.common.Monitor;

/** A parser's position among the tokens, with what it has looked for there. */
final class Cursor {
  /** The token at the cursor fits nothing that the parser looked for. */
  static final class Mismatch extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Mismatch() {
      super(null, null, false, false);
    }
  }

  final Tokens tokens;
  final Monitor monitor;
  private int position;
  private Kind kind;
  private long wanted;
  private int depth;

  Cursor(Tokens tokens, Monitor monitor) {
    this.tokens = tokens;
    this.monitor = monitor;
    kind = tokens.kind(0);
  }

  int position() {
    return position;
  }

  Kind kind() {
    return kind;
  }

  Kind kindAfter() {
    return tokens.kind(position + 1);
  }

  Place place() {
    return tokens.place(position);
  }

  void moveTo(int token) {
    monitor.check();
    position = token;
    kind = tokens.kind(token);
    wanted = 0;
  }

  /** Passes a token, and gives its index. */
  int advance() {
    wanted = 0;
    kind = tokens.kind(++position);
    if (position % Parsing.TOKENS_PER_CHECK == 0) {
      monitor.check();
    }
    return position - 1;
  }

  /** Whether the token is of this kind. If not, an error here will name the kind as expected. */
  boolean sees(Kind candidate) {
    wanted |= candidate.bit;
    return kind == candidate;
  }

  boolean wasWanted(Kind candidate) {
    return (wanted & candidate.bit) != 0;
  }

  boolean accept(Kind candidate) {
    if (!sees(candidate)) {
      return false;
    }
    advance();
    return true;
  }

  int expect(Kind candidate) {
    if (!sees(candidate)) {
      throw mismatch();
    }
    return advance();
  }

  boolean seesName() {
    return sees(Kind.NAME) || kind.isName();
  }

  String name() {
    if (!seesName()) {
      throw mismatch();
    }
    return tokens.text(advance());
  }

  /** Reads a name in quotes, and drops them. */
  String string() {
    String text = tokens.text(expect(Kind.STRING));
    return text.substring(1, text.length() - 1);
  }

  /** The failure at this token, where one of these would have fitted too. */
  Mismatch mismatch(Kind... candidates) {
    for (Kind candidate : candidates) {
      wanted |= candidate.bit;
    }
    return new Mismatch();
  }

  /** Starts a part that may be nested in what the last token opened. */
  void enter() {
    if (depth++ > Parsing.MAX_DEPTH) {
      throw Parsing.tooDeep(tokens.place(position - 1));
    }
  }

  void leave() {
    depth--;
  }
}
