package dev.fragmc.internal.language.syntax;

import dev.fragmc.internal.common.Monitor;
import org.jspecify.annotations.Nullable;

/**
 * Finds where each operand of a properties file ends, before it is parsed. The letters of operators
 * are not reserved, so only a bracket far ahead tells the measure {@code S>k [ a ]} from a
 * comparison of the variable S, or {@code A [ a ]} from the threshold in {@code P>A [ a ]}.
 */
final class Operands {
  /** A stretch of tokens that one threshold could span. */
  private static final class Stretch {
    /** The square brackets in it that no operator has taken yet. */
    int brackets;

    /** Whether a conditional stands before one of those, which a truth value may then precede. */
    boolean conditional;

    /** The last operator that waits for its bracket, and how many do. */
    int innermost;

    int waiting;
  }

  private final Tokens tokens;
  private final Monitor monitor;
  private final int[] closings;
  private final int[] ends;

  Operands(Tokens tokens, Monitor monitor) {
    this.tokens = tokens;
    this.monitor = monitor;
    closings = new int[tokens.end() + 1];
    ends = new int[tokens.end() + 1];
    pairBrackets();
    findEnds(stretches());
  }

  /** The token after the operand that starts at this one, or this one if none does. */
  int end(int token) {
    return ends[token];
  }

  /** The token after the bracket that closes this one, or the end of the text. */
  int afterBrackets(int opening) {
    return closings[opening] == 0 ? tokens.end() : closings[opening] + 1;
  }

  /** Whether a filter in the old style, such as {a}{min}, starts here. */
  boolean isOldFilter(int token) {
    if (tokens.kind(token) != Kind.OPEN_CURLY) {
      return false;
    }
    Kind next = tokens.kind(afterBrackets(token));
    return next == Kind.CLOSE_SQUARE || next == Kind.OPEN_CURLY;
  }

  /**
   * The ? and : of a conditional count as brackets. Any that do not pair are left to the parser.
   */
  private void pairBrackets() {
    int[] open = new int[tokens.end()];
    int depth = 0;
    for (int token = 0; token < tokens.end(); token++) {
      Parsing.checkAt(token, monitor);
      if (closingOf(token) != null) {
        open[depth++] = token;
      } else if (depth > 0 && tokens.kind(token) == closingOf(open[depth - 1])) {
        closings[open[--depth]] = token;
      }
    }
  }

  private @Nullable Kind closingOf(int token) {
    return switch (tokens.kind(token)) {
      case OPEN -> Kind.CLOSE;
      case OPEN_SQUARE -> Kind.CLOSE_SQUARE;
      case OPEN_CURLY -> Kind.CLOSE_CURLY;
      case QUESTION -> isQuery(token - 1) ? null : Kind.COLON;
      default -> null;
    };
  }

  private boolean isQuery(int token) {
    return token >= 0
        && tokens.kind(token) == Kind.EQUAL
        && tokens.kind(token + 1) == Kind.QUESTION;
  }

  /** The stretch of each token, which goes over whatever is in brackets. */
  private Stretch[] stretches() {
    Stretch[] stretches = new Stretch[tokens.end() + 1];
    stretches[tokens.end()] = new Stretch();
    for (int token = tokens.end() - 1; token >= 0; token--) {
      Parsing.checkAt(token, monitor);
      Kind kind = tokens.kind(token);
      boolean opens = closingOf(token) != null;
      int next = opens ? afterBrackets(token) : token + 1;
      Stretch stretch = stretches[next];
      boolean logical = kind.isInfix() && kind.level <= Kind.Level.AND;
      boolean inExpression =
          opens || kind.isInfix() || kind.startsExpression() || kind == Kind.QUESTION;
      if (!inExpression || (logical && !stretch.conditional) || areApart(token, next)) {
        stretch = new Stretch();
      }
      stretch.brackets += awaitsOperator(token) ? 1 : 0;
      stretch.conditional |= opens && kind == Kind.QUESTION && stretch.brackets > 0;
      stretches[token] = stretch;
    }
    return stretches;
  }

  /** Whether an operand follows another with nothing to join them. */
  private boolean areApart(int token, int next) {
    Kind kind = tokens.kind(token);
    boolean ended = kind.isAtom() || kind == Kind.OPEN || kind == Kind.OPEN_SQUARE;
    return ended
        && tokens.kind(next).startsExpression()
        && tokens.kind(next) != Kind.MINUS
        && !tokens.isCall(token)
        && !tokens.isFilter(token)
        && !(tokens.isOneOf(token, "PRST") && tokens.letter(next) == Tokens.EXTREME);
  }

  private boolean awaitsOperator(int token) {
    return tokens.kind(token) == Kind.OPEN_SQUARE && !isQuery(token - 2);
  }

  /** From the left, a letter is an operator as long as its stretch has a bracket left for it. */
  private void findEnds(Stretch[] stretches) {
    int[] outer = new int[tokens.end()];
    ends[tokens.end()] = tokens.end();
    for (int token = 0; token < tokens.end(); token++) {
      Parsing.checkAt(token, monitor);
      Stretch stretch = stretches[token];
      ends[token] = endWithoutThreshold(token);
      if (awaitsOperator(token)) {
        stretch.brackets--;
        if (stretch.waiting > 0) {
          ends[stretch.innermost] = afterBrackets(token);
          stretch.innermost = outer[stretch.innermost];
          stretch.waiting--;
        }
      } else if (stretch.brackets > stretch.waiting && canTakeBracket(token)) {
        outer[token] = stretch.innermost;
        stretch.innermost = token;
        stretch.waiting++;
      }
    }
  }

  private boolean canTakeBracket(int token) {
    return tokens.isOneOf(token, "EA")
        ? tokens.kind(token + 1) == Kind.OPEN_SQUARE
        : tokens.isOneOf(token, "PRST") && tokens.kind(afterHead(token)).isOrder();
  }

  private int endWithoutThreshold(int token) {
    if (tokens.kind(token) == Kind.OPEN) {
      return afterBrackets(token);
    }
    if (tokens.isCall(token) || tokens.isFilter(token)) {
      return afterBrackets(token + 1);
    }
    if (tokens.isOneOf(token, "PRST")) {
      int head = afterHead(token);
      if (isQuery(head)) {
        return tokens.kind(head + 2) == Kind.OPEN_SQUARE ? afterBrackets(head + 2) : head + 2;
      }
      // No name has a reward structure, so its faults are best told as those of an operator.
      if (tokens.kind(token + 1) == Kind.OPEN_CURLY && !isOldFilter(token + 1)) {
        return head;
      }
    }
    return tokens.kind(token).isAtom() ? token + 1 : token;
  }

  /** The token after a measure's letter, and any min, max and reward structure. */
  private int afterHead(int letter) {
    int token = afterExtreme(letter + 1);
    return tokens.kind(token) == Kind.OPEN_CURLY ? afterExtreme(afterBrackets(token)) : token;
  }

  private int afterExtreme(int token) {
    return tokens.letter(token) == Tokens.EXTREME ? token + 1 : token;
  }
}
