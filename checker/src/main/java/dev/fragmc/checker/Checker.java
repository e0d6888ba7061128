package dev.fragmc.checker;

import dev.fragmc.Observer;
import dev.fragmc.internal.abstraction.Cut;
import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.abstraction.SolverChoice;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.checker.Agenda;
import dev.fragmc.internal.checker.BuildOptions;
import dev.fragmc.internal.checker.BuiltModel;
import dev.fragmc.internal.checker.Experiment;
import dev.fragmc.internal.checker.ExperimentPlan;
import dev.fragmc.internal.checker.Input;
import dev.fragmc.internal.checker.StateTable;
import dev.fragmc.internal.checker.WholeChain;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.TextFiles;
import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.ModelFormat;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.language.written.ChainFormat;
import dev.fragmc.internal.runtime.Differentiation;
import dev.fragmc.internal.runtime.Origin;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.StoredResult;
import dev.fragmc.internal.solvers.Backend;
import dev.fragmc.internal.solvers.Settings;
import dev.fragmc.internal.solvers.Solvers;
import dev.fragmc.runtime.Result;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Checks a model, as {@code fragmc check} does. Set it up, then call {@link #check}.
 *
 * <pre>{@code
 * Result result = Checker.of(Path.of("retry.pm")).property("P=? [ F \"done\" ]").check();
 * }</pre>
 */
public final class Checker {
  private static final Monitor.Remedies REMEDIES =
      new Monitor.Remedies(
          "allow more with Checker.timeout", "raise Java's -Xmx, or make the model smaller");

  private Source model;
  private final List<Source> properties = new ArrayList<>();
  private final Map<String, String> constants = new LinkedHashMap<>();
  private final List<String> promoted = new ArrayList<>();
  private final List<Source> fragments = new ArrayList<>();
  private final List<String> selectors = new ArrayList<>();
  private @Nullable Backend backend;
  private Strategy strategy = Strategy.defaults();
  private Observer observer = Observer.NONE;
  private @Nullable Duration timeout;

  private Checker(Source model) {
    this.model = model;
  }

  /** A checker for the model in a file. */
  public static Checker of(Path model) {
    return new Checker(ModelFormat.read(model));
  }

  /** A checker for a model given as text. */
  public static Checker ofText(String model) {
    return new Checker(new Source("<model>", TextFiles.normalised(model)));
  }

  /** Says that the model is a {@code dtmc} or a {@code ctmc}, which a .tra file may not. */
  public Checker type(String name) {
    model = model.ofType(name);
    return this;
  }

  /** Adds the properties in a file. */
  public Checker properties(Path file) {
    properties.add(new Source(file.toString(), TextFiles.read(file)));
    return this;
  }

  /** Adds a property. */
  public Checker property(String text) {
    properties.add(new Source("<property>", text));
    return this;
  }

  /**
   * Fixes a constant, in place of any value that it has, to a whole number, a decimal, a fraction,
   * true or false. For {@link #checkEach} it may be a range, such as {@code 1:5} or {@code
   * list:1:4:9}.
   */
  public Checker constant(String name, String value) {
    constants.put(name, value);
    return this;
  }

  /** Makes a parameter of a constant that has a value. */
  public Checker parameter(String name) {
    promoted.add(name);
    return this;
  }

  /** Turns fragmentation on, with this soft size of a fragment. */
  public Checker alpha(int threshold) {
    if (threshold < 1) {
      throw new IllegalArgumentException("alpha must be at least 1");
    }
    strategy = strategy.withAlpha(threshold);
    return this;
  }

  /**
   * Chooses how fragments are made: {@code threshold}, {@code structural} or {@code none}. By
   * default they compete, if the model has more than 20 parameters.
   */
  public Checker partitioner(String name) {
    strategy = strategy.withMethod(Cut.Method.named(name));
    return this;
  }

  /** Makes a fragment of the states in which a label or an expression holds, such as step=3. */
  public Checker fragment(String expression) {
    fragments.add(new Source("<fragment>", expression));
    return this;
  }

  /** The same, with the backend for that fragment and for any parts into which it is split. */
  public Checker fragment(String expression, String solver) {
    // In brackets, it cannot be taken for a fragment's id or a bound on sizes.
    String pin = SolverChoice.isPin(expression) ? expression : "(" + expression + ")";
    selectors.add(pin + ":" + Solvers.named(solver).name());
    return fragment(pin);
  }

  /** Chooses the backend by the name that {@code fragmc solvers} lists. */
  public Checker solver(String name) {
    backend = Solvers.named(name);
    return this;
  }

  /**
   * Limits the time; the properties that are not answered by then get an error. A hard property
   * does not use up the time of easy ones, wherever it stands among them.
   */
  public Checker timeout(Duration limit) {
    timeout = limit;
    return this;
  }

  /** Sends warnings and progress to an observer. */
  public Checker observer(Observer listener) {
    observer = listener;
    return this;
  }

  /**
   * Writes the model's chain with its labels and rewards, as {@code fragmc build} does: as DRN or
   * PRISM text, by the file's extension.
   *
   * @param lumped whether to merge the states that no label or reward tells apart
   */
  public void writeChain(Path file, boolean lumped) {
    ChainFormat format =
        ChainFormat.of(file)
            .orElseThrow(
                () ->
                    Failures.input(
                        "a chain is written as .drn, .pm, .sm or .prism, not as " + file));
    Monitor monitor = monitor();
    BuildOptions usual = BuildOptions.defaults();
    BuildOptions options =
        new BuildOptions(
            usual.exact(), lumped, usual.maxStates(), usual.threads(), usual.numerics());
    Input input = new Input(model, properties, constants, promoted);
    Workers.onDeepStack(
        () -> {
          format.write(monitor.within(() -> WholeChain.of(input, options, monitor)), file, monitor);
          return file;
        });
  }

  /**
   * Runs the analysis. A property that fails has an {@link dev.fragmc.runtime.Answer#error}.
   *
   * @throws dev.fragmc.FragmcException on bad input, or if the model cannot be built within the
   *     limits
   */
  public Result check() {
    Monitor monitor = monitor();
    BuildOptions options = BuildOptions.defaults();
    Input input = input();
    Strategy chosen = chosenStrategy();
    Settings settings = settings(monitor);
    return Workers.onDeepStack(
        () -> {
          Specification specification = monitor.within(() -> input.specification(monitor));
          FragmentedSolver solver = new FragmentedSolver(chosen, settings);
          BuiltModel built = monitor.within(() -> new BuiltModel(specification, options, monitor));
          return new StoredResult(
              new Agenda(built, solver, monitor)
                  .document()
                  .from(Origin.of(model.name(), model.text(), constants, promoted)));
        });
  }

  /**
   * Lists every state, as {@code fragmc states} does. A row maps the name of each variable to a
   * Long or a Boolean, and the name or else the text of each property to a Double, a Boolean or, if
   * it depends on the parameters, its formula as a String.
   *
   * @param point the values of the parameters; empty for formulae
   * @param steady whether a row also has the state's long-run probability, as {@code steady}
   * @throws dev.fragmc.FragmcException on bad input, or if a property is not answered
   */
  public List<Map<String, Object>> states(Map<String, ? extends Number> point, boolean steady) {
    Monitor monitor = monitor();
    Input input = new Input(model, properties, constants, promoted);
    Map<String, String> texts = new LinkedHashMap<>();
    point.forEach((name, value) -> texts.put(name, value.toString()));
    return Workers.onDeepStack(
        () -> {
          Specification specification = monitor.within(() -> input.specification(monitor));
          Point at = texts.isEmpty() ? null : Point.of(specification.model().parameters(), texts);
          StateTable table =
              new StateTable(specification, BuildOptions.defaults(), at, steady, monitor);
          for (StateTable.Series series : table.series()) {
            if (series.failure() != null) {
              throw series.failure();
            }
          }
          return table.asMaps();
        });
  }

  private Monitor monitor() {
    Monitor monitor = new Monitor(observer, timeout);
    monitor.advise(REMEDIES);
    return monitor;
  }

  /**
   * Runs the analysis for every combination of the constants' ranges, of which the last varies
   * fastest. Each has the whole time limit. One that cannot be built gets an error in each answer.
   *
   * @param listener is given the values of the constants and their result as soon as that is known,
   *     one call at a time, perhaps on another thread
   * @throws dev.fragmc.FragmcException on input that is bad for every setting
   */
  public void checkEach(BiConsumer<Map<String, String>, Result> listener) {
    Monitor reading = monitor();
    Experiment.Procedure procedure =
        new Experiment.Procedure(
            BuildOptions::defaults,
            chosenStrategy(),
            Checker::settings,
            timeout,
            REMEDIES,
            false,
            Differentiation.NONE);
    Workers.onDeepStack(
        () -> {
          ExperimentPlan plan =
              reading.within(() -> new ExperimentPlan(input(), List.of(), reading));
          new Experiment(plan, procedure, new Monitor(observer, null))
              .run(
                  row ->
                      listener.accept(
                          Collections.unmodifiableMap(row.constants()),
                          new StoredResult(row.findings().document())));
          return plan;
        });
  }

  private Input input() {
    return new Input(model, properties, constants, promoted).pinning(fragments).withOpenBounds();
  }

  private Strategy chosenStrategy() {
    return strategy.withChoice(
        backend == null ? SolverChoice.automatic(selectors) : new SolverChoice(backend, selectors));
  }

  private static Settings settings(Monitor monitor) {
    return new Settings(
        Settings.DEFAULT_TIMEOUT,
        BuildOptions.defaults().threads(),
        List.of(),
        Map.of(),
        null,
        monitor);
  }
}
