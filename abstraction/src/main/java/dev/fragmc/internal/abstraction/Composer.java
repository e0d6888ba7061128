package dev.fragmc.internal.abstraction;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fragmenter.Fragment;
import dev.fragmc.internal.fragmenter.Partition;
import dev.fragmc.internal.fragmenter.Partitioner;
import dev.fragmc.internal.markov.Problem;
import dev.fragmc.internal.markov.SolveReport;
import dev.fragmc.internal.markov.core.Budget;
import dev.fragmc.internal.markov.core.Tail;
import dev.fragmc.internal.solvers.Backend;
import dev.fragmc.internal.solvers.Shapes;
import dev.fragmc.internal.solvers.Solutions;
import dev.fragmc.internal.solvers.Solvers;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Solves one problem by the four steps of the paper's section 2.3, and writes the results of all
 * parts into the problem's circuit. A part too large for its backend is fragmented again.
 */
final class Composer {
  /** What the problems of one property share. */
  record Workshop(
      Strategy strategy, Dispatcher dispatcher, Naming naming, Cores cores, Effects effects) {}

  /** Fragmenting again must remove one state in so many, which bounds the number of levels. */
  private static final int MIN_SHRINKAGE = 50;

  /** Each piece on its way to a backend has a circuit of its own, so few go at once. */
  private static final int BATCH = 2_000;

  private final Strategy strategy;
  private final Dispatcher dispatcher;
  private final Monitor monitor;
  private final Naming naming;
  private final Cores cores;
  private final Effects effects;
  private final Pinning pinning;
  private final String label;
  private final List<SolveReport.Part> parts = new ArrayList<>();
  private int lastId;
  private int restructurings;
  private @Nullable Cut firstCut;
  private boolean expanded;

  /**
   * A composer whose fragments are numbered after {@code lastId}; {@code label} names its files.
   */
  Composer(Workshop workshop, Pinning pinning, int lastId, String label) {
    strategy = workshop.strategy();
    dispatcher = workshop.dispatcher();
    naming = workshop.naming();
    cores = workshop.cores();
    effects = workshop.effects();
    this.pinning = pinning;
    this.lastId = lastId;
    this.label = label;
    monitor = dispatcher.settings().monitor();
  }

  int lastId() {
    return lastId;
  }

  /** Whether the results so far came from no fragments and no expanded fraction. */
  boolean isPlain() {
    return firstCut == null && !expanded;
  }

  SolveReport report(Problem problem) {
    // A threshold of 0 says that there are no fragments, which pinned ones belie.
    return new SolveReport(
        problem.states(),
        firstCut == null ? SolveReport.NO_PARTITIONER : firstCut.method().spelling(),
        firstCut == null ? 0 : Math.max(1, firstCut.alpha()),
        restructurings,
        List.copyOf(parts));
  }

  /** The problem's results. */
  int[] solve(Problem problem, Cut cut) {
    IntFunction<String> names =
        target ->
            target < problem.states()
                ? "s" + problem.origins()[target]
                : target == problem.states() ? "goal" : "miss";
    Job job = Job.whole(problem, cut, names);
    int[] results =
        cut.method() != Cut.Method.NONE || pinning.pinsFragments()
            ? compose(job, partition(job, pinning.pinned()), null)
            : solveAll(List.of(job)).get(0);
    naming.ownFrom(problem.circuit().size(), "w");
    return results;
  }

  private Partition partition(Job job, List<int[]> pinned) {
    monitor.phase("fragmenting");
    return job.cut().partitioner(strategy.startRule()).partition(job.problem(), pinned, monitor);
  }

  /** {@code parent} is the job if it was meant for a backend, whose selector its parts inherit. */
  private int[] compose(Job job, Partition partition, @Nullable Job parent) {
    firstCut = firstCut != null ? firstCut : job.cut();
    monitor.phase("preparing the pieces");
    AbstractModel model = new AbstractModel(partition);
    List<Fragment> fragments = partition.fragments();
    int[] ids = new int[fragments.size()];
    for (int i = 0; i < ids.length; i++) {
      ids[i] = fragments.get(i).isSingle() ? 0 : ++lastId;
    }
    IntFunction<String> names =
        target ->
            target >= ids.length
                ? job.names().apply(target - ids.length + job.problem().states())
                : ids[target] > 0
                    ? "f" + ids[target]
                    : job.names().apply(fragments.get(target).input());
    List<AbstractModel.Inner> inners = new ArrayList<>();
    List<Job> jobs = new ArrayList<>();
    for (int i = 0; i < ids.length; i++) {
      if (ids[i] > 0) {
        monitor.check();
        Fragment fragment = fragments.get(i);
        int[] states = fragment.states();
        AbstractModel.Inner inner = model.inner(fragment);
        inners.add(inner);
        String pin = parent == null ? pinning.pinOf(fragment) : "";
        effects.pinned(pin);

        jobs.add(
            new Job(
                inner.problem(),
                SolveReport.Role.FRAGMENT,
                ids[i],
                job.cut().forFragment(states.length),
                target ->
                    target < states.length
                        ? job.names().apply(states[target])
                        : names.apply(model.abstracted(inner.exits()[target - states.length])),
                pin.isEmpty() ? pinning.nameOf(job.problem(), fragment) : pin,
                pin,
                parent));
        restructurings += fragment.restructurings();
      }
    }
    List<int[]> results = new ArrayList<>();
    for (int from = 0; from < jobs.size(); from += BATCH) {
      monitor.phase("solving fragments");
      results.addAll(solveAll(jobs.subList(from, Math.min(jobs.size(), from + BATCH))));
    }
    Problem outer = model.outer(inners, results);
    Job top =
        new Job(
            outer,
            SolveReport.Role.ABSTRACT,
            job.id(),
            job.cut().forPiece(),
            names,
            job.name(),
            "",
            parent);
    return solveAll(List.of(top)).get(0);
  }

  private List<int[]> solveAll(List<Job> jobs) {
    List<int @Nullable []> results = new ArrayList<>();
    List<Dispatcher.Request> requests = new ArrayList<>();
    for (Job job : jobs) {
      Backend solver = solverFor(job);
      Optional<int[]> kept = solver.keepsPieces() ? keep(job) : Optional.empty();
      if (kept.isPresent()) {
        noteSelector(job);
        results.add(kept.get());
        continue;
      }
      Dispatcher.Request request = request(job, solver.keepsPieces() ? Solvers.standard() : solver);
      int limit = strategy.maxParameters(request.solver());
      int[] split =
          request.shape().parameters().size() > limit
                  && request.shape().probabilityParameters() > limit
              ? split(job)
              : null;
      results.add(split);
      if (split == null) {
        requests.add(request);
        if (!solver.keepsPieces()) {
          noteSelector(job);
        }
      }
    }
    SolveReport.Role role = jobs.get(0).role();
    monitor.phase(
        role == SolveReport.Role.FRAGMENT
            ? "solving fragments"
            : role == SolveReport.Role.WHOLE ? "solving the model" : "solving the abstract model");
    Iterator<Dispatcher.Reply> replies = dispatcher.solve(requests).iterator();
    Iterator<Dispatcher.Request> asked = requests.iterator();
    List<int[]> solved = new ArrayList<>();
    for (int i = 0; i < jobs.size(); i++) {
      int[] known = results.get(i);
      solved.add(known != null ? known : use(jobs.get(i), asked.next(), replies.next()));
      nameResults(jobs.get(i), solved.get(i));
    }
    return solved;
  }

  /** The budget is in force only where the whole problem is past it. */
  private Backend solverFor(Job job) {
    SolverChoice.Rule rule = strategy.choice().ruleFor(job);
    return rule != null
        ? rule.solver()
        : strategy
            .choice()
            .otherwise(
                () ->
                    job.role() == SolveReport.Role.WHOLE
                        || strategy.isTooCostly(job.problem(), monitor));
  }

  private void noteSelector(Job job) {
    SolverChoice.Rule rule = strategy.choice().ruleFor(job);
    if (rule != null) {
      effects.applied(rule);
    }
  }

  /** The results of a problem with no exit, if it is one for the numeric backend. */
  Optional<int[]> average(Problem recurrent) {
    Job job = Job.whole(recurrent, Cut.WHOLE, String::valueOf);
    Optional<int[]> results = solverFor(job).keepsPieces() ? keep(job) : Optional.empty();
    results.ifPresent(kept -> noteSelector(job));
    return results;
  }

  /** Leaves a job to the numeric backend; by default, without what is cheap to eliminate. */
  private Optional<int[]> keep(Job job) {
    long start = System.nanoTime();
    Problem problem = job.problem();
    naming.ownFrom(problem.circuit().size(), job.prefix());
    Optional<Tail.Split> split =
        strategy.choice().budget() == Budget.DEFAULT ? Tail.of(problem, monitor) : Optional.empty();
    Problem rest = split.map(Tail.Split::rest).orElse(problem);
    Optional<int[]> results = cores.keep(rest);
    if (results.isPresent()) {
      parts.add(
          job.part(
              rest,
              SolveReport.NUMERIC,
              (System.nanoTime() - start) / 1e9,
              split.map(Tail.Split::operations).orElse(0),
              false));
    }
    return results;
  }

  private Dispatcher.Request request(Job job, Backend solver) {
    String name =
        label
            + "-"
            + (job.role() == SolveReport.Role.FRAGMENT
                ? job.prefix()
                : job.role().name().toLowerCase(Locale.ROOT)
                    + (job.id() > 0 ? "-" + job.prefix() : ""));

    return new Dispatcher.Request(
        solver.needsStochasticRows()
            ? Shapes.stochastic(job.problem(), name)
            : Shapes.plain(job.problem(), name),
        solver);
  }

  /** Solves a job through fragments of its own, unless it has none to speak of. */
  private int @Nullable [] split(Job job) {
    int states = job.problem().states();
    int alpha = job.cut().alpha() > 0 ? job.cut().alpha() : Cut.DEFAULT_ALPHA;
    List<Cut> cuts = new ArrayList<>();
    if (job.cut().method() == Cut.Method.STRUCTURAL) {
      cuts.add(Cut.structural(job.problem()));
    }
    // Smaller fragments get a large one apart; larger ones get round loops that resist small ones.
    for (int threshold : new int[] {alpha, alpha / 2, 1, 2 * alpha, 4 * alpha}) {
      cuts.add(Cut.threshold(Math.max(1, Math.min(threshold, states))));
    }
    for (Cut cut : cuts) {
      Job again = job.withCut(cut);
      Partition partition = partition(again, List.of());
      if (shrinks(partition)) {
        return compose(again, partition, job);
      }
    }
    Partition forced = Partitioner.insistent().partition(job.problem(), monitor);
    return shrinks(forced) ? compose(job.withCut(Cut.threshold(alpha)), forced, job) : null;
  }

  private static boolean shrinks(Partition partition) {
    int states = partition.problem().states();
    return partition.fragments().size() > 1
        && partition.fragments().size() < states - states / MIN_SHRINKAGE;
  }

  private int[] use(Job job, Dispatcher.Request request, Dispatcher.Reply reply) {
    Program program = reply.program();
    if (program == null) {
      return recover(job, request.solver(), requireNonNull(reply.failure()));
    }
    Circuit circuit = job.problem().circuit();
    naming.ownFrom(circuit.size(), job.prefix());
    parts.add(
        job.part(
            job.problem(),
            request.solver().name(),
            reply.seconds(),
            program.operations(),
            reply.reused()));
    int[] arguments = request.shape().arguments();
    expanded |= request.solver().expandsResults();
    return request.solver().expandsResults()
        ? program.instantiateExactly(circuit, arguments)
        : program.instantiate(circuit, arguments);
  }

  private int[] recover(Job job, Backend solver, Solutions.Failed failure) {
    int[] split = failure.tooLarge() ? split(job) : null;
    if (split != null) {
      return split;
    }
    String message = solver.name() + " failed on " + job.title() + ": " + failure.reason();
    if (!strategy.fallsBack()) {
      throw Failures.solver(message);
    }
    Backend standard = Solvers.standard();
    monitor.warn(message + "; using " + standard.name() + " instead");
    Dispatcher.Request request = request(job, standard);
    return use(job, request, dispatcher.solve(List.of(request)).get(0));
  }

  private void nameResults(Job job, int[] results) {
    for (int i = 0; job.role() == SolveReport.Role.FRAGMENT && i < results.length; i++) {
      naming.name(
          results[i],
          job.prefix()
              + (i < job.problem().wantedExits()
                  ? "_to_" + job.names().apply(job.problem().states() + i)
                  : "_reward"));
    }
  }
}
