package dev.fragmc.internal.language.syntax;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import java.util.function.Function;

/** Turns text into syntax trees. It recurses as deeply as the text nests. */
public final class Parsing {
  /** How deeply brackets, conditionals, path operators and definitions may nest. */
  public static final int MAX_DEPTH = 2_000;

  static final int TOKENS_PER_CHECK = 4096;

  private Parsing() {}

  /**
   * Parses a model as {@code use} goes through it, which must read every command and reward item
   * and keep no list of them. A syntax error anywhere comes before a fault that {@code use} finds.
   */
  public static <T> T model(
      Source source, Monitor monitor, Function<Declarations.ModelFile, T> use) {
    Tokens tokens = Lexer.read(source, monitor);
    try {
      return use.apply(new ModelParser(new Cursor(tokens, monitor), false).file());
    } catch (Cursor.Mismatch | FragmcException fault) {
      if (!(fault instanceof FragmcException failure
          && failure.kind() == FragmcException.Kind.LIMIT)) {
        checkAll(new Cursor(tokens, monitor));
      }
      throw fault;
    }
  }

  private static void checkAll(Cursor cursor) {
    try {
      new ModelParser(cursor, true).file();
    } catch (Cursor.Mismatch e) {
      throw explain(cursor, false);
    }
  }

  public static Declarations.PropertyFile properties(Source source, Monitor monitor) {
    Cursor cursor = new Cursor(Lexer.read(source, monitor), monitor);
    try {
      return PropertyParser.file(cursor);
    } catch (Cursor.Mismatch e) {
      throw explain(cursor, true);
    }
  }

  /** The error for anything nested past {@link #MAX_DEPTH}. */
  public static FragmcException tooDeep(Place place) {
    return place.error("the nesting is beyond the limit of " + Words.count(MAX_DEPTH, "level"));
  }

  /** Lets a loop over all tokens stop with the run. */
  static void checkAt(int token, Monitor monitor) {
    if (token % TOKENS_PER_CHECK == 0) {
      monitor.check();
    }
  }

  private static FragmcException explain(Cursor failed, boolean inProperties) {
    SyntaxErrors errors = new SyntaxErrors(failed, inProperties);
    for (int suspect = failed.position();
        suspect >= Math.max(0, failed.position() - 1);
        suspect--) {
      if (isKeywordMeantAsName(failed, suspect, inProperties)) {
        return errors.reserved(suspect);
      }
    }
    return errors.mismatch();
  }

  /** Whether a token is a keyword, and read as a name lets the parser get past the next one too. */
  private static boolean isKeywordMeantAsName(Cursor failed, int token, boolean inProperties) {
    if (!failed.tokens.kind(token).isKeyword()) {
      return false;
    }
    Cursor trial = new Cursor(failed.tokens.withName(token), failed.monitor.withoutWarnings());
    try {
      if (inProperties) {
        PropertyParser.file(trial);
      } else {
        new ModelParser(trial, true).file();
      }
      return true;
    } catch (Cursor.Mismatch e) {
      return trial.position() > token + 1;
    } catch (FragmcException e) {
      if (e.kind() != FragmcException.Kind.INPUT) {
        throw e;
      }
      return trial.position() > token + 1;
    }
  }
}
