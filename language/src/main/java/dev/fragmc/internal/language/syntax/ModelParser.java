package dev.fragmc.internal.language.syntax;

import dev.fragmc.internal.language.syntax.Declarations.AssignmentDecl;
import dev.fragmc.internal.language.syntax.Declarations.BranchDecl;
import dev.fragmc.internal.language.syntax.Declarations.CommandDecl;
import dev.fragmc.internal.language.syntax.Declarations.ModelFile;
import dev.fragmc.internal.language.syntax.Declarations.ModuleDecl;
import dev.fragmc.internal.language.syntax.Declarations.RewardItemDecl;
import dev.fragmc.internal.language.syntax.Declarations.RewardsDecl;
import dev.fragmc.internal.language.syntax.Declarations.SystemDecl;
import dev.fragmc.internal.language.syntax.Declarations.VariableDecl;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads a model.
 *
 * <pre>
 * file     = { type | constant | formula | label | "global" variable | module | rewards
 *            | "init" expression "endinit" | "system" [ string ] process "endsystem" }
 * variable = name ":" ( "[" expression ".." expression "]" | "bool" | "int" ) [ "init" expression ] ";"
 * module   = "module" name ( { variable | command }
 *            | "=" name "[" [ name "=" name { "," name "=" name } ] "]" ) "endmodule"
 * command  = ( "[" [ name ] "]" | "&lt;" [ name ] "&gt;" ) expression "-&gt;" branch { "+" branch } ";"
 * branch   = [ expression ":" ] ( "true" | update { "&amp;" update } )
 * update   = "(" primed "=" expression ")"
 * rewards  = "rewards" [ string ] { [ "[" [ name ] "]" ] expression ":" expression ";" } "endrewards"
 * </pre>
 */
final class ModelParser {
  private final Cursor cursor;
  private final boolean checksAll;
  private final ExpressionParser expressions;
  private final DefinitionParser definitions;
  private final List<VariableDecl> globals = new ArrayList<>();
  private final List<ModuleDecl> modules = new ArrayList<>();
  private final List<RewardsDecl> rewards = new ArrayList<>();
  private final List<SystemDecl> systems = new ArrayList<>();
  private final @Nullable String[] unprimed;
  private @Nullable Boolean continuous;
  private @Nullable Expr initial;
  private @Nullable Place firstMarkovian;

  /** Unless it {@code checksAll}, it leaves {@link Statements} unread until they are used. */
  ModelParser(Cursor cursor, boolean checksAll) {
    this.checksAll = checksAll;
    this.cursor = cursor;
    unprimed = new String[cursor.tokens.distinctWords()];
    expressions = new ExpressionParser(cursor, false);
    definitions = new DefinitionParser(cursor, expressions);
  }

  ModelFile file() {
    Place start = new Place(cursor.tokens.source(), 0);
    while (cursor.kind() != Kind.END) {
      if (!definitions.accept()) {
        item();
      }
    }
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
        continuous, definitions.definitions, globals, modules, rewards, initial, systems, start);
  }

  private void item() {
    Place place = cursor.place();
    if (cursor.sees(Kind.MODEL_TYPE)) {
      requireFirst(continuous, place, "model type");
      continuous = isContinuous(cursor.tokens.text(cursor.advance()), place);
    } else if (cursor.accept(Kind.GLOBAL)) {
      globals.add(variable());
    } else if (cursor.accept(Kind.MODULE)) {
      modules.add(module(place));
    } else if (cursor.accept(Kind.REWARDS)) {
      rewards.add(rewards(place));
    } else if (cursor.accept(Kind.SYSTEM)) {
      systems.add(system(place));
    } else {
      cursor.expect(Kind.INIT);
      Expr states = expressions.expression();
      cursor.expect(Kind.END_INIT);
      requireFirst(initial, place, "init ... endinit");
      initial = states;
    }
  }

  private static void requireFirst(@Nullable Object earlier, Place place, String what) {
    if (earlier != null) {
      throw place.error("a model has only one " + what);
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

  private VariableDecl variable() {
    Place place = cursor.place();
    String name = cursor.name();
    cursor.expect(Kind.COLON);
    Type type = Type.INT;
    Expr low = null;
    Expr high = null;
    if (cursor.accept(Kind.OPEN_SQUARE)) {
      low = expressions.expression();
      cursor.expect(Kind.DOTS);
      high = expressions.expression();
      cursor.expect(Kind.CLOSE_SQUARE);
    } else if (cursor.accept(Kind.BOOL)) {
      type = Type.BOOL;
    } else {
      cursor.expect(Kind.INT);
    }
    Expr start = cursor.accept(Kind.INIT) ? expressions.expression() : null;
    cursor.expect(Kind.SEMICOLON);
    return new VariableDecl(name, type, low, high, start, place);
  }

  private ModuleDecl module(Place place) {
    String name = cursor.name();
    if (cursor.accept(Kind.EQUAL)) {
      String base = cursor.name();
      Map<String, String> renaming = renaming();
      cursor.expect(Kind.END_MODULE);
      return new ModuleDecl(name, List.of(), List.of(), base, renaming, place);
    }
    List<VariableDecl> variables = new ArrayList<>();
    Statements<CommandDecl> commands = new Statements<>(cursor, this::command, checksAll);
    while (!cursor.accept(Kind.END_MODULE)) {
      if (cursor.sees(Kind.OPEN_SQUARE) || cursor.kind() == Kind.LESS) {
        if (cursor.kind() == Kind.LESS && firstMarkovian == null) {
          firstMarkovian = cursor.place();
        }
        commands.addNext();
      } else {
        variables.add(variable());
      }
    }
    return new ModuleDecl(name, variables, commands, null, Map.of(), place);
  }

  private Map<String, String> renaming() {
    Map<String, String> renaming = new HashMap<>();
    cursor.expect(Kind.OPEN_SQUARE);
    if (cursor.seesName()) {
      do {
        Place place = cursor.place();
        String from = cursor.name();
        cursor.expect(Kind.EQUAL);
        if (renaming.put(from, cursor.name()) != null) {
          throw place.error("'" + from + "' is renamed twice");
        }
      } while (cursor.accept(Kind.COMMA));
    }
    cursor.expect(Kind.CLOSE_SQUARE);
    return renaming;
  }

  private CommandDecl command() {
    Place place = cursor.place();
    String action = action(cursor.kind() == Kind.LESS ? Kind.GREATER : Kind.CLOSE_SQUARE);
    Expr guard = expressions.expression();
    cursor.expect(Kind.ARROW);
    List<BranchDecl> branches = new ArrayList<>(2);
    do {
      branches.add(branch());
    } while (cursor.accept(Kind.PLUS));
    cursor.expect(Kind.SEMICOLON);
    return new CommandDecl(action, guard, branches, place);
  }

  /** Reads an action, which may be empty, with its brackets. */
  private String action(Kind closing) {
    cursor.advance();
    String action = cursor.seesName() ? cursor.name() : "";
    cursor.expect(closing);
    return action;
  }

  private BranchDecl branch() {
    Place place = cursor.place();
    Expr weight = null;
    if (!startsWithUpdate()) {
      weight = expressions.expression();
      cursor.expect(Kind.COLON);
    }
    if (cursor.accept(Kind.TRUE)) {
      return new BranchDecl(weight, List.of(), place);
    }
    List<AssignmentDecl> assignments = new ArrayList<>(2);
    do {
      assignments.add(assignment());
    } while (cursor.accept(Kind.AND));
    return new BranchDecl(weight, assignments, place);
  }

  private boolean startsWithUpdate() {
    Kind after = cursor.kindAfter();
    return cursor.kind() == Kind.TRUE
        ? after == Kind.PLUS || !continuesOperand(after)
        : cursor.kind() == Kind.OPEN && after == Kind.PRIMED;
  }

  /** Whether a token can follow the first operand of an expression that ends in a colon. */
  private static boolean continuesOperand(Kind kind) {
    return kind.isInfix() || kind == Kind.QUESTION || kind == Kind.COLON;
  }

  private AssignmentDecl assignment() {
    cursor.expect(Kind.OPEN);
    Place place = cursor.place();
    int primed = cursor.expect(Kind.PRIMED);
    String variable = unprimed[cursor.tokens.word(primed)];
    if (variable == null) {
      variable = cursor.tokens.text(primed).replace('\'', ' ').strip();
      unprimed[cursor.tokens.word(primed)] = variable;
    }
    cursor.expect(Kind.EQUAL);
    Expr value = expressions.expression();
    cursor.expect(Kind.CLOSE);
    return new AssignmentDecl(variable, value, place);
  }

  private RewardsDecl rewards(Place place) {
    Kind after = cursor.kindAfter();
    boolean named =
        cursor.kind() == Kind.STRING && (after == Kind.MINUS || !continuesOperand(after));
    String name = named ? cursor.string() : "";
    Statements<RewardItemDecl> items = new Statements<>(cursor, this::rewardItem, checksAll);
    while (!cursor.accept(Kind.END_REWARDS)) {
      items.addNext();
    }
    return new RewardsDecl(name, items, place);
  }

  private RewardItemDecl rewardItem() {
    Place place = cursor.place();
    String action = cursor.kind() == Kind.OPEN_SQUARE ? action(Kind.CLOSE_SQUARE) : null;
    Expr guard = expressions.expression();
    cursor.expect(Kind.COLON);
    Expr value = expressions.expression();
    cursor.expect(Kind.SEMICOLON);
    return new RewardItemDecl(action, guard, value, place);
  }

  private SystemDecl system(Place place) {
    Kind after = cursor.kindAfter();
    boolean named =
        cursor.kind() == Kind.STRING
            && (after.isName() || after == Kind.STRING || after == Kind.OPEN);
    String name = named ? cursor.string() : "";
    Composition body = new CompositionParser(cursor).process();
    cursor.expect(Kind.END_SYSTEM);
    return new SystemDecl(name, body, place);
  }
}
