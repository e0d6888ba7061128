package dev.fragmc.internal.language.syntax;

import dev.fragmc.internal.language.syntax.Declarations.PropertyDecl;
import dev.fragmc.internal.language.syntax.Declarations.PropertyFile;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads a properties file.
 *
 * <pre>
 * file = { constant | formula | label | [ string ":" ] expression | ";" }
 * </pre>
 */
final class PropertyParser {
  private PropertyParser() {}

  static PropertyFile file(Cursor cursor) {
    ExpressionParser expressions = new ExpressionParser(cursor, true);
    DefinitionParser definitions = new DefinitionParser(cursor, expressions);
    List<PropertyDecl> properties = new ArrayList<>();
    while (cursor.kind() != Kind.END) {
      if (cursor.kind() == Kind.SEMICOLON) {
        cursor.advance();
      } else if (cursor.kind().startsExpression()) {
        properties.add(property(cursor, expressions));
        requireApart(cursor);
      } else if (!definitions.accept()) {
        throw cursor.mismatch(Kind.END);
      }
    }
    return new PropertyFile(definitions.definitions, properties);
  }

  private static PropertyDecl property(Cursor cursor, ExpressionParser expressions) {
    Place place = cursor.place();
    String name = "";
    if (cursor.kind() == Kind.STRING && cursor.kindAfter() == Kind.COLON) {
      name = cursor.string();
      cursor.advance();
    }
    int start = cursor.position();
    Expr body = expressions.expression();
    return new PropertyDecl(name, cursor.tokens.text(start, cursor.position()), body, place);
  }

  /** Semicolons are optional, but a slip such as sqrt(4) must not be read as two properties. */
  private static void requireApart(Cursor cursor) {
    int next = cursor.position();
    if (cursor.kind().startsExpression()
        && cursor.tokens.kind(next - 1) != Kind.CLOSE_SQUARE
        && !cursor.tokens.startsLine(next)) {
      throw new SyntaxErrors(cursor, true).unexpected(next);
    }
  }
}
