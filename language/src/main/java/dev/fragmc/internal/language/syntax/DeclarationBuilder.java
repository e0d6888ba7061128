package dev.fragmc.internal.language.syntax;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.grammar.PrismLexer;
import dev.fragmc.internal.language.grammar.PrismParser;
import dev.fragmc.internal.language.syntax.Declarations.Abbreviation;
import dev.fragmc.internal.language.syntax.Declarations.AssignmentDecl;
import dev.fragmc.internal.language.syntax.Declarations.BranchDecl;
import dev.fragmc.internal.language.syntax.Declarations.CommandDecl;
import dev.fragmc.internal.language.syntax.Declarations.ConstantDecl;
import dev.fragmc.internal.language.syntax.Declarations.Definitions;
import dev.fragmc.internal.language.syntax.Declarations.ModelFile;
import dev.fragmc.internal.language.syntax.Declarations.ModuleDecl;
import dev.fragmc.internal.language.syntax.Declarations.PropertyDecl;
import dev.fragmc.internal.language.syntax.Declarations.PropertyFile;
import dev.fragmc.internal.language.syntax.Declarations.RewardItemDecl;
import dev.fragmc.internal.language.syntax.Declarations.RewardsDecl;
import dev.fragmc.internal.language.syntax.Declarations.SystemDecl;
import dev.fragmc.internal.language.syntax.Declarations.VariableDecl;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.Interval;
import org.antlr.v4.runtime.tree.ErrorNode;
import org.antlr.v4.runtime.tree.ParseTreeListener;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;

/** Builds the declarations of a model or a properties file from its parse tree. */
final class DeclarationBuilder {
  private final Source source;
  private final IdentityHashMap<PrismParser.CommandContext, CommandDecl> converted =
      new IdentityHashMap<>();
  private final ExpressionBuilder expressions;
  private final Definitions definitions =
      new Definitions(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());

  private @Nullable Place firstMarkovian;

  DeclarationBuilder(Source source, Monitor monitor) {
    this.source = source;
    expressions = new ExpressionBuilder(source, monitor);
  }

  /**
   * Converts each command as soon as it is parsed and drops its tree, which is most of a large
   * model's.
   */
  ParseTreeListener eagerConverter() {
    return new ParseTreeListener() {
      @Override
      public void exitEveryRule(ParserRuleContext node) {
        // A rule is also left when parsing fails or runs out of time.
        if (node instanceof PrismParser.CommandContext command && command.SEMICOLON() != null) {
          converted.put(command, command(command));
          command.children = null;
        }
      }

      @Override
      public void enterEveryRule(ParserRuleContext node) {}

      @Override
      public void visitTerminal(TerminalNode node) {}

      @Override
      public void visitErrorNode(ErrorNode node) {}
    };
  }

  ModelFile model(PrismParser.ModelFileContext file) {
    List<VariableDecl> globals = new ArrayList<>();
    List<ModuleDecl> modules = new ArrayList<>();
    List<RewardsDecl> rewards = new ArrayList<>();
    Boolean continuous = null;
    Expr initial = null;
    List<SystemDecl> systems = new ArrayList<>();
    for (PrismParser.ModelItemContext item : file.modelItem()) {
      if (item.MODEL_TYPE() != null) {
        requireFirst(continuous, item, "model type");
        continuous = isContinuous(item.getText(), place(item));
      } else if (item.variable() != null) {
        globals.add(variable(item.variable()));
      } else if (item.module() != null) {
        modules.add(module(item.module()));
      } else if (item.rewards() != null) {
        rewards.add(rewards(item.rewards()));
      } else if (item.initial() != null) {
        requireFirst(initial, item, "init ... endinit");
        initial = expressions.expr(item.initial().expr());
      } else if (item.system() != null) {
        systems.add(system(item.system()));
      } else {
        define(item.getChild(0));
      }
    }
    Place start = new Place(source, 1, 1);
    if (modules.isEmpty()) {
      throw start.error("the model has no module");
    }
    if (continuous == null) {
      throw start.error(
          "the model does not name its type, which in PRISM makes it an MDP; start it with 'dtmc'"
              + " or 'ctmc'");
    }
    if (!continuous && firstMarkovian != null) {
      throw firstMarkovian.error(
          "a command in <> has rates, so it needs a ctmc; in a dtmc write []");
    }
    return new ModelFile(
        continuous, definitions, globals, modules, rewards, initial, systems, start);
  }

  PropertyFile properties(PrismParser.PropertyFileContext file) {
    List<PropertyDecl> properties = new ArrayList<>();
    for (int i = 0; i < file.getChildCount(); i++) {
      if (file.getChild(i) instanceof PrismParser.PropertyContext property) {
        if (i > 0 && file.getChild(i - 1) instanceof PrismParser.PropertyContext previous) {
          requireApart(previous.getStop(), property.getStart());
        }
        PrismParser.ExprContext body = property.expr();
        String text =
            body.getStart()
                .getInputStream()
                .getText(
                    Interval.of(body.getStart().getStartIndex(), body.getStop().getStopIndex()));
        properties.add(
            new PropertyDecl(
                property.STRING() == null ? "" : ExpressionBuilder.unquoted(property.STRING()),
                text.replaceAll("//[^\n\"]*\n", " ").replaceAll("\\s+", " "),
                expressions.expr(body),
                place(property)));
      } else {
        define(file.getChild(i));
      }
    }
    return new PropertyFile(definitions, properties);
  }

  /** Semicolons are optional, but a slip such as sqrt(4) must not be read as two properties. */
  private void requireApart(Token last, Token next) {
    if (last.getLine() == next.getLine() && !last.getText().equals("]")) {
      throw SyntaxErrors.unexpected(source, last, next);
    }
  }

  private void requireFirst(@Nullable Object earlier, ParserRuleContext item, String what) {
    if (earlier != null) {
      throw place(item).error("a model has only one " + what);
    }
  }

  private static boolean isContinuous(String type, Place place) {
    return switch (type) {
      case "dtmc", "probabilistic" -> false;
      case "ctmc", "stochastic" -> true;
      default ->
          throw place.error(
              "this is "
                  + (type.startsWith("p") ? "a " + type.toUpperCase(Locale.ROOT) : "an MDP")
                  + ", which has nondeterministic choices; fragmc checks Markov chains (dtmc or"
                  + " ctmc)");
    };
  }

  private void define(Object node) {
    if (node instanceof PrismParser.ConstantContext constant) {
      Type type =
          constant.type == null
              ? null
              : switch (constant.type.getType()) {
                case PrismLexer.INT -> Type.INT;
                case PrismLexer.BOOL -> Type.BOOL;
                default -> Type.DOUBLE;
              };
      definitions
          .constants()
          .add(
              new ConstantDecl(
                  constant.name().getText(),
                  type,
                  expressions.optional(constant.expr()),
                  place(constant.name())));
    } else if (node instanceof PrismParser.FormulaContext formula) {
      definitions
          .formulas()
          .add(
              new Abbreviation(
                  formula.name().getText(),
                  expressions.expr(formula.expr()),
                  place(formula.name())));
    } else if (node instanceof PrismParser.LabelContext label) {
      definitions
          .labels()
          .add(
              new Abbreviation(
                  ExpressionBuilder.unquoted(label.STRING()),
                  expressions.expr(label.expr()),
                  place(label)));
    }
  }

  private VariableDecl variable(PrismParser.VariableContext node) {
    return new VariableDecl(
        node.name().getText(),
        node.BOOL() != null ? Type.BOOL : Type.INT,
        expressions.optional(node.low),
        expressions.optional(node.high),
        expressions.optional(node.start),
        place(node));
  }

  private ModuleDecl module(PrismParser.ModuleContext node) {
    Map<String, String> renaming = new HashMap<>();
    for (PrismParser.RenamingContext pair : node.renaming()) {
      if (renaming.put(pair.getStart().getText(), pair.getStop().getText()) != null) {
        throw place(pair).error("'" + pair.getStart().getText() + "' is renamed twice");
      }
    }
    List<VariableDecl> variables = new ArrayList<>();
    for (PrismParser.VariableContext variable : node.variable()) {
      variables.add(variable(variable));
    }
    List<CommandDecl> commands = new ArrayList<>();
    for (PrismParser.CommandContext command : node.command()) {
      commands.add(requireNonNull(converted.remove(command)));
    }
    return new ModuleDecl(
        node.name(0).getText(),
        variables,
        commands,
        node.base == null ? null : node.base.getText(),
        renaming,
        place(node));
  }

  private CommandDecl command(PrismParser.CommandContext node) {
    if (node.markovian != null && firstMarkovian == null) {
      firstMarkovian = place(node);
    }
    List<BranchDecl> branches = new ArrayList<>();
    for (PrismParser.BranchContext branch : node.branch()) {
      List<AssignmentDecl> assignments = new ArrayList<>();
      for (PrismParser.AssignmentContext assignment : branch.update().assignment()) {
        Token primed = assignment.PRIMED().getSymbol();
        assignments.add(
            new AssignmentDecl(
                primed.getText().replace('\'', ' ').strip(),
                expressions.expr(assignment.expr()),
                Parsing.place(source, primed)));
      }
      branches.add(new BranchDecl(expressions.optional(branch.expr()), assignments, place(branch)));
    }
    return new CommandDecl(
        node.name() == null ? "" : node.name().getText(),
        expressions.expr(node.expr()),
        branches,
        place(node));
  }

  private RewardsDecl rewards(PrismParser.RewardsContext node) {
    List<RewardItemDecl> items = new ArrayList<>();
    for (PrismParser.RewardItemContext item : node.rewardItem()) {
      String action = item.open == null ? null : item.name() == null ? "" : item.name().getText();
      items.add(
          new RewardItemDecl(
              action, expressions.expr(item.guard), expressions.expr(item.value), place(item)));
    }
    return new RewardsDecl(
        node.STRING() == null ? "" : ExpressionBuilder.unquoted(node.STRING()), items, place(node));
  }

  private SystemDecl system(PrismParser.SystemContext node) {
    return new SystemDecl(
        node.title == null ? "" : ExpressionBuilder.unquoted(node.STRING()),
        new CompositionBuilder(source).process(node.process()),
        place(node));
  }

  private Place place(ParserRuleContext node) {
    return expressions.place(node);
  }
}
