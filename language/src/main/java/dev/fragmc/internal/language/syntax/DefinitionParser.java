package dev.fragmc.internal.language.syntax;

import dev.fragmc.internal.language.syntax.Declarations.Abbreviation;
import dev.fragmc.internal.language.syntax.Declarations.ConstantDecl;
import dev.fragmc.internal.language.syntax.Declarations.Definitions;
import java.util.ArrayList;

/**
 * Reads what models and properties files can both define.
 *
 * <pre>
 * constant = ( "const" [ type ] | "rate" | "prob" ) name [ "=" expression ] ";"
 * formula  = "formula" name "=" expression ";"
 * label    = "label" string "=" expression ";"
 * </pre>
 */
final class DefinitionParser {
  final Definitions definitions =
      new Definitions(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());

  private final Cursor cursor;
  private final ExpressionParser expressions;

  DefinitionParser(Cursor cursor, ExpressionParser expressions) {
    this.cursor = cursor;
    this.expressions = expressions;
  }

  /** Reads a definition, if one starts here. */
  boolean accept() {
    Place start = cursor.place();
    if (cursor.accept(Kind.CONST) || cursor.sees(Kind.RATE) || cursor.sees(Kind.PROB)) {
      definitions.constants().add(constant());
    } else if (cursor.accept(Kind.FORMULA)) {
      Place place = cursor.place();
      definitions.formulas().add(new Abbreviation(cursor.name(), value(), place));
    } else if (cursor.accept(Kind.LABEL)) {
      definitions.labels().add(new Abbreviation(cursor.string(), value(), start));
    } else {
      return false;
    }
    cursor.expect(Kind.SEMICOLON);
    return true;
  }

  private ConstantDecl constant() {
    Type type =
        switch (cursor.kind()) {
          // It can be a name too.
          case INT ->
              cursor.kindAfter() == Kind.EQUAL || cursor.kindAfter() == Kind.SEMICOLON
                  ? null
                  : Type.INT;
          case BOOL -> Type.BOOL;
          case DOUBLE, RATE, PROB -> Type.DOUBLE;
          default -> null;
        };
    if (type != null) {
      cursor.advance();
    }
    Place place = cursor.place();
    String name = cursor.name();
    return new ConstantDecl(name, type, cursor.sees(Kind.EQUAL) ? value() : null, place);
  }

  private Expr value() {
    cursor.expect(Kind.EQUAL);
    return expressions.expression();
  }
}
