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

/** Which backend gets which piece: that of the first rule that matches, else the default. */
public final class SolverChoice {
  private static final String FORMS =
      "a fragment's id, abstract, or states or parameters with a bound, such as states<=12";

  private record Rule(Predicate<Job> selector, Backend solver) {}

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
      if (colon < 0) {
        throw Failures.input(
            "--solver-for " + rule + ": expected SELECTOR:NAME, where the selector is " + FORMS);
      }
      rules.add(
          new Rule(
              selector(rule.substring(0, colon).replace(" ", "")),
              loaded.computeIfAbsent(rule.substring(colon + 1).strip(), Solvers::named)));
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

  private static Predicate<Job> selector(String text) {
    if (text.equals("abstract")) {
      return job -> job.role() == SolveReport.Role.ABSTRACT;
    }
    if (text.matches("f?\\d{1,9}")) {
      int id = Integer.parseInt(text.replace("f", ""));
      return job -> job.role() == SolveReport.Role.FRAGMENT && job.id() == id;
    }
    Matcher bound = Pattern.compile("(states|parameters)(<=|>=|<|>|==?)(\\d{1,9})").matcher(text);
    if (!bound.matches()) {
      throw Failures.input("--solver-for: '" + text + "' is no selector; expected " + FORMS);
    }
    boolean states = bound.group(1).equals("states");
    String relation = bound.group(2);
    int limit = Integer.parseInt(bound.group(3));
    return job -> {
      int size = states ? job.problem().states() : Shapes.freeParameters(job.problem());
      return relation.contains(size < limit ? "<" : size == limit ? "=" : ">");
    };
  }

  /**
   * {@code costly} says whether the job is past the default budget, and is asked only if need be.
   */
  Backend solverFor(Job job, BooleanSupplier costly) {
    for (Rule rule : rules) {
      if (rule.selector().test(job)) {
        return rule.solver();
      }
    }
    return budget == Budget.DEFAULT && costly.getAsBoolean() ? Solvers.numeric() : fallback;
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
