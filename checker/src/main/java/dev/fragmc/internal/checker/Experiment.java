package dev.fragmc.internal.checker;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.Observer;
import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.typed.Pin;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.runtime.Differentiation;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Origin;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Reading;
import dev.fragmc.internal.solvers.Settings;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Checks a model under one setting of its constants after another, each with its own time limit.
 * Rows that differ only in parameters share a setting, and so its formulae.
 */
public final class Experiment {
  /**
   * How each setting is checked.
   *
   * @param options gives new ones each time
   * @param settings says how backends run under a monitor
   */
  public record Procedure(
      Supplier<BuildOptions> options,
      Strategy strategy,
      Function<Monitor, Settings> settings,
      @Nullable Duration limit,
      Monitor.Remedies remedies,
      boolean expand,
      Differentiation derivatives) {}

  /**
   * What one combination of values gave.
   *
   * @param index its place in the plan
   * @param constants all that are fixed from outside
   * @param failure why nothing was answered, which each reading then repeats
   */
  public record Row(
      int index,
      Map<String, String> constants,
      @Nullable Point point,
      Findings findings,
      @Nullable FragmcException failure) {
    /** The size of the chain, unless that could not be built. */
    public Optional<Document.ModelSize> size() {
      return Optional.of(findings.document().size()).filter(size -> size.states() > 0);
    }
  }

  private static final Document.ModelSize UNBUILT = new Document.ModelSize(false, 0, 0, false, 0);

  private final ExperimentPlan plan;
  private final Procedure procedure;
  private final Monitor overall;
  private final boolean sweepsPoint;

  /**
   * By its wording apart from values, the first setting that had a warning; others leave it out.
   */
  private final Map<String, String> warned = new ConcurrentHashMap<>();

  private BuildOptions options;
  private Reuse reuse = new Reuse();
  private boolean gauging;
  private @Nullable Gauge gauge;
  private volatile Monitor current = Monitor.silent();

  /** The {@code overall} monitor hears of progress and warnings, and should have no limit. */
  public Experiment(ExperimentPlan plan, Procedure procedure, Monitor overall) {
    this.plan = plan;
    this.procedure = procedure;
    this.overall = overall;
    options = procedure.options.get();
    sweepsPoint =
        plan.axes().stream()
            .anyMatch(axis -> plan.sample().model().parameters().contains(axis.name()));
  }

  /**
   * Hands over each row as it is known. Call it through {@code Workers.onDeepStack}.
   *
   * @throws FragmcException if it is stopped or interrupted; the row under way is left out
   */
  public void run(Consumer<Row> listener) {
    overall.phase("checking the settings");
    Setting setting = null;
    for (int index = 0; index < plan.size(); index++) {
      overall.progress(index, plan.size());
      Input input = plan.input(plan.values(index));
      if (setting == null || !setting.serves(input)) {
        // Each may fill the memory, so the last one goes before the next is built.
        gauge = null;
        setting = new Setting(index, input);
        setting.check();
      }
      Row row = setting.row(index, input);
      overall.check();
      listener.accept(row);
    }
  }

  /** As {@link #run}, with the numbers behind each row's readings. */
  public void runWithLevels(BiConsumer<Row, List<Gauge.Level>> listener) {
    gauging = true;
    run(
        row ->
            listener.accept(
                row,
                gauge == null
                    ? Collections.nCopies(row.findings().readings().size(), Gauge.Level.NONE)
                    : gauge.levels(row.point(), row.findings().readings())));
  }

  /** Asks, from any thread, that the run end at once. */
  public void stop() {
    overall.stop();
    current.stop();
  }

  private Monitor watch(String title) {
    Monitor monitor =
        new Monitor(
            new Observer() {
              @Override
              public void warning(String message) {
                String wording = message.replaceAll("(?<![:\\d,])\\d[\\d,.]*|true|false", "");
                if (warned.computeIfAbsent(wording, key -> title).equals(title)) {
                  overall.warn(title.isEmpty() ? message : "at " + title + ": " + message);
                }
              }
            },
            procedure.limit);
    monitor.advise(procedure.remedies);
    current = monitor;
    overall.check();
    return monitor;
  }

  /** One model, built and solved. */
  private final class Setting {
    private final Input input;
    private final Monitor monitor;
    private final Map<String, String> constants;
    private final Set<String> pinned = new HashSet<>();
    private Specification specification = plan.sample();
    private Document.ModelSize size = UNBUILT;
    private @Nullable Findings findings;
    private @Nullable Readings readings;
    private @Nullable FragmcException failure;

    Setting(int index, Input input) {
      this.input = input;
      monitor = watch(plan.describe(index));
      constants = new LinkedHashMap<>(input.constants());
      specification.pins().forEach(pin -> pinned.add(pin.name()));
    }

    boolean serves(Input other) {
      return sweepsPoint
          && other.constants().equals(input.constants())
          && pinned.stream()
              .allMatch(
                  name ->
                      Objects.equals(
                          ExperimentPlan.pointOf(other).get(name),
                          ExperimentPlan.pointOf(input).get(name)));
    }

    void check() {
      try {
        specification = monitor.within(() -> plan.read(input, monitor));
        for (Pin pin : specification.pins()) {
          pinned.add(pin.name());
          constants.put(pin.name(), pin.value());
          if (plan.axes().stream().noneMatch(axis -> axis.name().equals(pin.name()))) {
            monitor.warn(pin.explanation());
          }
        }
        findings = solve(build());
      } catch (FragmcException e) {
        failure = e;
      } catch (OutOfMemoryError e) {
        reuse = new Reuse();
        failure = monitor.outOfMemory();
      }
    }

    private BuiltModel build() {
      Set<String> inModel = specification.constants().inModel();
      boolean mayRecur =
          plan.axes().stream().anyMatch(axis -> axis.constant() && !inModel.contains(axis.name()));
      Reuse.Offer offer = mayRecur ? reuse.offer(specification, input.constants()) : null;
      if (offer != null && offer.hasLumping()) {
        options.numerics().sweepSteps();
      }
      BuildOptions chosen = options;
      BuiltModel built =
          monitor.within(() -> new BuiltModel(specification, chosen, offer, monitor));
      if (offer != null) {
        offer.keep();
      }
      size = built.size();
      return built;
    }

    private Findings solve(BuiltModel built) {
      Agenda agenda =
          new Agenda(
              built,
              new FragmentedSolver(procedure.strategy, procedure.settings.apply(monitor)),
              monitor);
      Findings found =
          sweepsPoint
              ? agenda.findings(null, procedure.expand, Differentiation.NONE)
              : agenda.findings(point(input), procedure.expand, procedure.derivatives);
      Document document =
          found
              .document()
              .from(
                  Origin.of(
                      input.model().name(), input.model().text(), constants, input.promoted()));
      if (sweepsPoint) {
        readings =
            new Readings(
                document,
                document.entries(),
                procedure.derivatives,
                options.exact() ? PointReader.Precision.EXACT : PointReader.Precision.FAST,
                options.numerics(),
                monitor);
      }
      if (gauging) {
        gauge =
            new Gauge(
                document.withChain(built.chain()), document.entries(), options.numerics(), monitor);
      }
      return new Findings(document, found.readings());
    }

    private @Nullable Point point(Input at) {
      Map<String, String> values = new LinkedHashMap<>(ExperimentPlan.pointOf(at));
      values.keySet().removeAll(pinned);
      return plan.hasPoint() ? Point.of(specification.model().parameters(), values) : null;
    }

    Row row(int index, Input at) {
      Point point = null;
      try {
        point = point(at);
        if (findings == null) {
          throw requireNonNull(failure);
        }
        List<Reading> values =
            readings == null || point == null ? findings.readings() : readings.at(point);
        return new Row(index, constants, point, new Findings(findings.document(), values), null);
      } catch (FragmcException e) {
        Document document = findings != null ? findings.document() : unanswered(e);
        return new Row(
            index,
            constants,
            point,
            new Findings(
                document, Collections.nCopies(document.entries().size(), Reading.failed(e))),
            e);
      } finally {
        if (monitor.isLateBy(Duration.ZERO)) {
          // Work that was left behind at the limit may still be using the iterates in these.
          options = procedure.options.get();
        }
      }
    }

    private Document unanswered(FragmcException cause) {
      return new Document(
          size,
          new Circuit(specification.model().parameters(), true),
          List.of(),
          null,
          specification.questions().stream()
              .map(question -> Agenda.unanswered(question, cause))
              .toList());
    }
  }
}
