package dev.fragmc.internal.abstraction;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.markov.SolveReport;
import dev.fragmc.internal.markov.core.Budget;
import dev.fragmc.internal.solvers.Backend;
import dev.fragmc.internal.solvers.Shapes;
import dev.fragmc.internal.solvers.Solvers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Which backend gets which piece: that of the first rule that matches it, or a piece that it was
 * split from; else the usual one.
 */
public final class SolverChoice {
  /** What a selector may be, for messages. */
  public static final String FORMS =
      "a fragment's id, abstract, a bound such as states<=12 or parameters>8, or a label or"
          + " expression that pins a fragment";

  /** One SELECTOR:NAME. {@code pin} is the selector if that is an expression, and else empty. */
  record Rule(String written, Predicate<Job> selector, String pin, Backend solver) {}

  private final Backend fallback;
  private final Budget budget;
  private final List<Rule> rules = new ArrayList<>();

  /** A choice from rules written as SELECTOR:NAME. */
  public SolverChoice(Backend otherwise, List<String> written) {
    this(otherwise, otherwise.keepsPieces() ? Budget.NONE : Budget.UNLIMITED, written);
  }

  private SolverChoice(Backend otherwise, Budget budget, List<String> written) {
    fallback = otherwise;
    this.budget = budget;
    Map<String, Backend> loaded = new HashMap<>(Map.of(otherwise.name(), otherwise));
    for (String rule : written) {
      int colon = rule.lastIndexOf(':');
      if (colon < 0 || rule.substring(0, colon).isBlank()) {
        throw Failures.input(
            "--solver-for " + rule + ": expected SELECTOR:NAME, where the selector is " + FORMS);
      }
      String text = rule.substring(0, colon).strip();
      Backend solver = loaded.computeIfAbsent(rule.substring(colon + 1).strip(), Solvers::named);
      Predicate<Job> selector = selector(withoutSpaces(text));
      rules.add(
          selector != null
              ? new Rule(rule, selector, "", solver)
              : new Rule(
                  rule, job -> withoutSpaces(job.pin()).equals(withoutSpaces(text)), text, solver));
    }
  }

  public static SolverChoice only(Backend solver) {
    return new SolverChoice(solver, List.of());
  }

  /** The same where no backend is named: elimination, or past its budget the numeric backend. */
  public static SolverChoice automatic(List<String> written) {
    return new SolverChoice(Solvers.standard(), Budget.DEFAULT, written);
  }

  Budget budget() {
    return budget;
  }

  /** The same choice, but with no budget on elimination. */
  SolverChoice insisting() {
    SolverChoice same = new SolverChoice(fallback, List.of());
    same.rules.addAll(rules);
    return same;
  }

  /** Whether a selector is none of the fixed forms. */
  public static boolean isPin(String selector) {
    return selector(withoutSpaces(selector.strip())) == null;
  }

  /** Two pins are the same if this is. */
  public static String withoutSpaces(String expression) {
    return expression.replace(" ", "");
  }

  /** Null if the text is none of the fixed forms, and so must be an expression. */
  private static @Nullable Predicate<Job> selector(String text) {
    if (text.equals("abstract")) {
      return job -> job.role() == SolveReport.Role.ABSTRACT;
    }
    if (text.matches("f?\\d{1,9}")) {
      int id = Integer.parseInt(text.replace("f", ""));
      return job -> job.role() == SolveReport.Role.FRAGMENT && job.id() == id;
    }
    Matcher bound = Pattern.compile("(states|parameters)(<=|>=|<|>|==?)(\\d{1,9})").matcher(text);
    if (!bound.matches()) {
      return null;
    }
    boolean states = bound.group(1).equals("states");
    String relation = bound.group(2);
    int limit = Integer.parseInt(bound.group(3));
    return job -> {
      int size = states ? job.problem().states() : Shapes.freeParameters(job.problem());
      return relation.contains(size < limit ? "<" : size == limit ? "=" : ">");
    };
  }

  /** The first rule that matches a job, or a fragment or abstract model that it is part of. */
  @Nullable Rule ruleFor(Job job) {
    for (Rule rule : rules) {
      for (Job piece = job; piece != null; piece = piece.parent()) {
        if (rule.selector().test(piece)) {
          return rule;
        }
      }
    }
    return null;
  }

  /** The backend where no rule matches; {@code costly} says whether a job is past the budget. */
  Backend otherwise(BooleanSupplier costly) {
    return budget == Budget.DEFAULT && costly.getAsBoolean() ? Solvers.numeric() : fallback;
  }

  Backend usual() {
    return fallback;
  }

  List<Rule> rules() {
    return rules;
  }

  /** The selectors that are expressions. */
  public List<String> pins() {
    List<String> pins = new ArrayList<>();
    for (Rule rule : rules) {
      if (!rule.pin().isEmpty()) {
        pins.add(rule.pin());
      }
    }
    return pins;
  }

  /** Whether a selector counts on fragments that no pin makes. */
  boolean selectsPieces() {
    return pins().size() < rules.size();
  }

  /** Whether some piece may go to the numeric backend. */
  boolean mayKeepPieces() {
    return budget != Budget.UNLIMITED
        || rules.stream().anyMatch(rule -> rule.solver().keepsPieces());
  }

  /** Every backend that may be chosen, once each. */
  public List<Backend> solvers() {
    List<Backend> solvers = new ArrayList<>(List.of(fallback));
    for (Rule rule : rules) {
      if (!solvers.contains(rule.solver())) {
        solvers.add(rule.solver());
      }
    }
    return solvers;
  }
}
