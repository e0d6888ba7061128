package dev.fragmc.internal.language.syntax;

import dev.fragmc.internal.common.Monitor;
import java.util.BitSet;

/**
 * Chooses between the readings of a path. Its letters are not reserved and nothing ends a bound, so
 * F is a variable in {@code [ F=1 U a ]} and an operator in {@code [ F=1 a ]}.
 *
 * <p>One pass from the right finds how far each reading gets from each token. The one that gets
 * furthest wins, which also puts an error at its cause; a tie goes to the operator, or the longer
 * bound. So nothing is parsed twice.
 */
final class PathLookahead {
  /** The reach of a reading that gets to the end of its path; any other is its first misfit. */
  private static final int COMPLETE = Integer.MAX_VALUE;

  private final Tokens tokens;
  private final Operands operands;

  // The reach from a token at which there starts a path, an operand in a state formula, a list of
  // bounds, or an operand in a bound.
  private final int[] path;
  private final int[] formula;
  private final int[] bounds;
  private final int[] boundValue;
  private final BitSet innerTemporals = new BitSet();

  PathLookahead(Tokens tokens, Operands operands, Monitor monitor) {
    this.tokens = tokens;
    this.operands = operands;
    path = new int[tokens.end() + 1];
    formula = new int[path.length];
    bounds = new int[path.length];
    boundValue = new int[path.length];
    for (int token = tokens.end(); token >= 0; token--) {
      Parsing.checkAt(token, monitor);
      int end = operands.end(token);
      boolean prefix = tokens.kind(token).isPrefix();
      formula[token] = prefix ? formula[token + 1] : end == token ? token : afterOperand(end);
      boundValue[token] =
          prefix
              ? boundValue[token + 1]
              : end == token ? token : continuesBound(end) ? boundValue[end + 1] : afterBound(end);
      bounds[token] = fromBounds(token);
      path[token] = isTemporal(token) ? afterOperator(token + 1) : formula[token];
      if (followsConnective(token) && path[token] > formula[token]) {
        innerTemporals.set(token);
        formula[token] = path[token];
      }
    }
  }

  /** Whether the path that starts here starts with the operator X, F or G. */
  boolean isTemporal(int token) {
    return tokens.isOneOf(token, "XFG") && afterOperator(token + 1) >= formula[token];
  }

  /** The same for an operand of a logical operator, where a tie goes to the variable. */
  boolean isInnerTemporal(int token) {
    return innerTemporals.get(token);
  }

  private boolean followsConnective(int token) {
    Kind before = token == 0 ? Kind.END : tokens.kind(token - 1);
    return before == Kind.NOT || (before.isInfix() && before.level <= Kind.Level.AND);
  }

  /** The token after the value of a bound that starts here. A minus may start what follows. */
  int endOfBound(int start) {
    int end = operands.end(afterPrefixes(start));
    while (continuesBound(end)) {
      end = operands.end(afterPrefixes(end + 1));
    }
    return end;
  }

  /** Whether the brackets of a measure start with the operator C, I or S of rewards. */
  boolean isRewardPath(int letter) {
    return tokens.isOneOf(letter, "CIS") && afterRewardLetter(letter + 1) >= path[letter];
  }

  boolean startsBound(int token) {
    Kind kind = tokens.kind(token);
    return kind.isOrderOrEqual()
        || kind == Kind.OPEN_SQUARE
        || (kind == Kind.OPEN_CURLY && !operands.isOldFilter(token));
  }

  private int afterOperator(int token) {
    return Math.max(bounds[token], path[token]);
  }

  private int afterOperand(int token) {
    Kind kind = tokens.kind(token);
    if (kind.isInfix() || kind == Kind.QUESTION || kind == Kind.COLON) {
      return formula[token + 1];
    }
    return tokens.isOneOf(token, "UWR") ? afterOperator(token + 1) : atEnd(token);
  }

  private int atEnd(int token) {
    Kind kind = tokens.kind(token);
    return kind == Kind.CLOSE_SQUARE
            || kind == Kind.CLOSE
            || kind == Kind.FULL_PARALLEL
            || operands.isOldFilter(token)
        ? COMPLETE
        : token;
  }

  private int fromBounds(int start) {
    int token = afterStructure(start);
    if (tokens.kind(token) == Kind.OPEN_SQUARE) {
      return afterBound(operands.afterBrackets(token));
    }
    return tokens.kind(token).isOrderOrEqual() ? boundValue[token + 1] : token;
  }

  private boolean continuesBound(int token) {
    return tokens.kind(token).isInfix() && boundValue[token + 1] >= path[token];
  }

  private int afterBound(int token) {
    return tokens.kind(token) == Kind.COMMA ? bounds[token + 1] : path[token];
  }

  private int afterRewardLetter(int start) {
    if (!startsBound(start)) {
      return fromRestriction(start);
    }
    int token = afterStructure(start);
    if (tokens.kind(token) == Kind.OPEN_SQUARE) {
      return fromRestriction(operands.afterBrackets(token));
    }
    if (!tokens.kind(token).isOrderOrEqual()) {
      return token;
    }
    int end = endOfChain(token + 1);
    return end < 0 ? ~end : fromRestriction(end);
  }

  private int fromRestriction(int token) {
    int end = tokens.kind(token).startsExpression() ? endOfChain(token) : token;
    return end < 0 ? ~end : atEnd(end);
  }

  /** The token after the longest chain, or the complement of the one where it lacks an operand. */
  private int endOfChain(int start) {
    int token = afterPrefixes(start);
    while (operands.end(token) != token) {
      int end = operands.end(token);
      if (!tokens.kind(end).isInfix()) {
        return end;
      }
      token = afterPrefixes(end + 1);
    }
    return ~token;
  }

  private int afterStructure(int token) {
    return tokens.kind(token) == Kind.OPEN_CURLY ? operands.afterBrackets(token) : token;
  }

  private int afterPrefixes(int start) {
    int token = start;
    while (tokens.kind(token).isPrefix()) {
      token++;
    }
    return token;
  }
}
