package dev.fragmc.internal.language.syntax;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parts that models and properties files are made of. */
public final class Declarations {
  private Declarations() {}

  /** A constant, which may have no value yet, and may not name its type. */
  public record ConstantDecl(String name, @Nullable Type type, @Nullable Expr value, Place place) {}

  /** A formula or a label. */
  public record Abbreviation(String name, Expr value, Place place) {}

  /** A variable. One of type int without bounds has the range of a 32-bit integer. */
  public record VariableDecl(
      String name,
      Type type,
      @Nullable Expr low,
      @Nullable Expr high,
      @Nullable Expr start,
      Place place) {}

  /** One {@code (x'=value)}. */
  public record AssignmentDecl(String variable, Expr value, Place place) {}

  /** One outcome of a command; without a weight it has weight 1. */
  public record BranchDecl(@Nullable Expr weight, List<AssignmentDecl> assignments, Place place) {}

  /** A guarded command; its action is empty if it has none. */
  public record CommandDecl(String action, Expr guard, List<BranchDecl> branches, Place place) {}

  /** A module, or with a {@code base} a renamed copy of one. */
  public record ModuleDecl(
      String name,
      List<VariableDecl> variables,
      List<CommandDecl> commands,
      @Nullable String base,
      Map<String, String> renaming,
      Place place) {}

  /** A state reward or, with an action, a transition reward. */
  public record RewardItemDecl(@Nullable String action, Expr guard, Expr value, Place place) {}

  /** A reward structure; its name may be empty. */
  public record RewardsDecl(String name, List<RewardItemDecl> items, Place place) {}

  /** A system block; its name may be empty. */
  public record SystemDecl(String name, Composition body, Place place) {}

  /** A property with the text that it was read from; its name may be empty. */
  public record PropertyDecl(String name, String text, Expr body, Place place) {}

  /** What models and properties files can both define. */
  public record Definitions(
      List<ConstantDecl> constants, List<Abbreviation> formulas, List<Abbreviation> labels) {}

  /** A whole model. */
  public record ModelFile(
      boolean continuous,
      Definitions definitions,
      List<VariableDecl> globals,
      List<ModuleDecl> modules,
      List<RewardsDecl> rewards,
      @Nullable Expr initial,
      List<SystemDecl> systems,
      Place place) {}

  /** A whole properties file. */
  public record PropertyFile(Definitions definitions, List<PropertyDecl> properties) {}
}
