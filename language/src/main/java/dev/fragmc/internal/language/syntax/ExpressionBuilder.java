package dev.fragmc.internal.language.syntax;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.grammar.PrismLexer;
import dev.fragmc.internal.language.grammar.PrismParser;
import dev.fragmc.internal.logic.query.Operator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;

/** Builds expressions from parse trees. */
final class ExpressionBuilder {
  private final Source source;
  private final Monitor monitor;
  private final Map<String, Rational> numerals = new HashMap<>();

  ExpressionBuilder(Source source, Monitor monitor) {
    this.monitor = monitor;
    this.source = source;
  }

  Place place(ParserRuleContext node) {
    return Parsing.place(source, node.getStart());
  }

  static String unquoted(TerminalNode string) {
    return string.getText().substring(1, string.getText().length() - 1);
  }

  @Nullable Expr optional(PrismParser.@Nullable ExprContext node) {
    return node == null ? null : expr(node);
  }

  Expr expr(PrismParser.ExprContext node) {
    if (node.getChildCount() == 1) {
      return chain((PrismParser.ChainContext) node.getChild(0));
    }
    List<Expr> operands = new ArrayList<>();
    for (int i = 0; i < node.getChildCount(); i += 2) {
      operands.add(
          node.getChild(i) instanceof PrismParser.ChainContext chain
              ? chain(chain)
              : expr((PrismParser.ExprContext) node.getChild(i)));
    }
    return new Expr.Call(Operator.IF, "?", operands, place(node));
  }

  private Expr chain(PrismParser.ChainContext node) {
    if (node.getChildCount() == 1
        && ((PrismParser.OperandContext) node.getChild(0)).prefixes.isEmpty()) {
      return atom((PrismParser.OperandContext) node.getChild(0));
    }
    monitor.check();
    Precedence chain = new Precedence();
    for (int i = 0; i < node.getChildCount(); i++) {
      if (node.getChild(i) instanceof PrismParser.OperandContext operand) {
        for (Token prefix : operand.prefixes) {
          chain.operator(spelling(prefix), Parsing.place(source, prefix));
        }
        chain.operand(atom(operand));
      } else {
        Token infix = ((ParserRuleContext) node.getChild(i)).getStart();
        chain.operator(spelling(infix), Parsing.place(source, infix));
      }
    }
    return chain.resolve();
  }

  private static String spelling(Token operator) {
    return switch (operator.getType()) {
      case PrismLexer.IFF -> "<=>";
      case PrismLexer.IMPLIES -> "=>";
      case PrismLexer.AT_MOST -> "<=";
      case PrismLexer.AT_LEAST -> ">=";
      case PrismLexer.UNEQUAL -> "!=";
      case PrismLexer.NOT -> "!";
      case PrismLexer.AND -> "&";
      case PrismLexer.OR -> "|";
      case PrismLexer.TIMES -> "*";
      default -> operator.getText();
    };
  }

  private Expr atom(PrismParser.OperandContext node) {
    Object first = node.getChild(node.prefixes.size());
    if (first instanceof PrismParser.NameContext name) {
      return new Expr.Name(name.getStart().getText(), place(name));
    }
    if (first instanceof PrismParser.MeasureContext measure) {
      return measure(measure);
    }
    if (first instanceof PrismParser.FilterContext filter) {
      return new Expr.Filter(
          filter.getChild(2).getText(),
          expr(filter.expr(0)),
          optional(filter.expr(1)),
          place(filter));
    }
    if (first instanceof PrismParser.QuantifiedContext quantified) {
      return new Expr.Measure(
          quantified.kind.getText().charAt(0), null, path(quantified.path()), place(quantified));
    }
    Token token = ((TerminalNode) first).getSymbol();
    Place place = Parsing.place(source, token);
    return switch (token.getType()) {
      case PrismLexer.NUMBER -> numeral(token.getText(), place);
      case PrismLexer.TRUE, PrismLexer.FALSE ->
          new Expr.Truth(token.getType() == PrismLexer.TRUE, place);
      case PrismLexer.STRING -> new Expr.Quoted(unquoted((TerminalNode) first), place);
      case PrismParser.FUNCTION -> function(token.getText(), node.expr(), place);
      default -> path(node.path());
    };
  }

  private Expr numeral(String text, Place place) {
    Rational value = numerals.get(text);
    if (value == null) {
      monitor.check();
      try {
        value = Rational.parse(text);
      } catch (NumberFormatException e) {
        throw place.error(String.valueOf(e.getMessage()));
      }
      numerals.put(text, value);
    }
    return new Expr.Numeral(
        value, text.indexOf('.') < 0 && text.indexOf('e') < 0 && text.indexOf('E') < 0, place);
  }

  private Expr function(String written, List<PrismParser.ExprContext> nodes, Place place) {
    if (written.equals("multi")) {
      return new Expr.Unsupported("multi-objective queries", place);
    }
    boolean old = written.equals("func");
    String name = old ? nodes.get(0).getText() : written;
    List<Expr> operands = new ArrayList<>();
    for (PrismParser.ExprContext node : nodes.subList(old ? 1 : 0, nodes.size())) {
      operands.add(expr(node));
    }
    return new Expr.Function(name, operands, place);
  }

  private Expr path(PrismParser.PathContext node) {
    Expr result = expr(node.expr());
    List<PrismParser.TemporalContext> prefixes =
        node.getChildCount() == 1 ? List.of() : node.temporal();
    if (prefixes.size() > Parsing.MAX_DEPTH) {
      throw Parsing.tooDeep(place(node));
    }
    for (int i = prefixes.size() - 1; i >= 0; i--) {
      PrismParser.TemporalContext prefix = prefixes.get(i);
      result =
          new Expr.Temporal(
              prefix.kind.getText().charAt(0),
              List.of(result),
              spans(prefix.bounds()),
              place(prefix));
    }
    return node.binary == null
        ? result
        : new Expr.Temporal(
            node.binary.getText().charAt(0),
            List.of(result, path(node.path())),
            spans(node.bounds()),
            Parsing.place(source, node.binary));
  }

  private List<Expr.Span> spans(PrismParser.@Nullable BoundsContext node) {
    return node == null ? List.of() : node.bound().stream().map(this::span).toList();
  }

  private Expr.Span span(PrismParser.BoundContext node) {
    Expr structure = optional(node.structure);
    if (node.low != null) {
      return new Expr.Span(structure, expr(node.low), false, expr(node.high), false);
    }
    Expr value = chain(node.chain());
    String relation = node.relation() == null ? "=" : spelling(node.relation().getStart());
    return new Expr.Span(
        structure,
        relation.startsWith("<") ? null : value,
        relation.equals(">"),
        relation.startsWith(">") ? null : value,
        relation.equals("<"));
  }

  private Expr measure(PrismParser.MeasureContext node) {
    Place place = place(node);
    char kind = node.kind.getType() == PrismParser.S ? 'S' : node.kind.getText().charAt(0);
    // A chain has no choices to resolve, so Pmin, Pmax and their kin are all P.
    Expr result =
        new Expr.Measure(
            kind,
            optional(node.structure),
            node.path() != null ? path(node.path()) : rewardPath(node.rewardPath()),
            place);
    if (node.relation() != null) {
      result =
          Precedence.relation(
              spelling(node.relation().getStart()), result, expr(node.threshold), place);
    }
    PrismParser.OldFilterContext filter = node.oldFilter();
    if (filter == null) {
      return result;
    }
    Set<String> extremes = new TreeSet<>();
    for (PrismParser.NameContext name : filter.name()) {
      if (!Set.of("min", "max").contains(name.getText())) {
        throw place(name).error("expected 'min' or 'max' but found '" + name.getText() + "'");
      }
      extremes.add(name.getText());
    }
    if (node.relation() != null && !extremes.isEmpty()) {
      monitor.warn(
          place(filter.name(0))
              + ": {"
              + filter.name(0).getText()
              + "} has no effect on a threshold, which must hold in all the selected states");
    }
    String aggregate =
        node.relation() != null
            ? "forall"
            : extremes.isEmpty()
                ? "state"
                : extremes.size() == 2 ? "range" : extremes.iterator().next();
    return new Expr.Filter(aggregate, result, expr(filter.expr()), place(filter));
  }

  private Expr rewardPath(PrismParser.RewardPathContext node) {
    char kind = node.kind.getType() == PrismParser.S ? 'S' : node.kind.getText().charAt(0);
    Expr restriction = node.restriction == null ? null : chain(node.restriction);
    return new Expr.RewardPath(
        kind, node.bound() == null ? null : span(node.bound()), restriction, place(node));
  }
}
