package dev.fragmc.internal.cli;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.analysis.request.GivenRanges;
import dev.fragmc.internal.checker.Agenda;
import dev.fragmc.internal.checker.BuildOptions;
import dev.fragmc.internal.checker.BuiltModel;
import dev.fragmc.internal.checker.Partitioning;
import dev.fragmc.internal.cli.report.PartitionView;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.language.typed.Specification;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.pictures.Diagram;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.solvers.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;

/** The options of a command that takes either a model or a saved result. */
final class SubjectOptions {
  /** A larger chain is not partitioned again only for a picture. */
  private static final int MAX_DRAWN_STATES = 5_000;

  @Mixin private ModelOptions model;
  @Mixin private FragmentOptions fragments;
  @Mixin private BackendOptions backends;
  @Mixin private BuildFlags build;

  private boolean shown;
  private @Nullable BuiltModel checked;

  /**
   * Has a model checked so that it can be shown: with short formulae, its origin and its fragments.
   */
  SubjectOptions toBeShown() {
    shown = true;
    return this;
  }

  List<Path> files() {
    return model.files();
  }

  /** Whether {@code -p} was used. */
  boolean hasChoice() {
    return !model.properties().isEmpty();
  }

  Numerics numerics() {
    return build.options().numerics();
  }

  /** Reads the result, or checks the model. The point fixes what would leave no formula. */
  Subject load(Terminal terminal, GivenPoint at, GivenRanges ranges, List<Source> further) {
    Path last = files().get(files().size() - 1);
    if (last.toString().matches("[\\w*]+=[^\\[]*") && !Files.exists(last)) {
      throw Failures.input(
          "there is no file " + last + "; join values and ranges with commas, not spaces");
    }
    Optional<Document> saved = model.savedResult(terminal);
    if (saved.isEmpty()) {
      return check(terminal, at.under(ranges), ranges, further);
    }
    Document document = saved.get();
    at.names().forEach(name -> ResultOptions.require(document, at.place(name), name));
    List<String> names = further.stream().map(Source::text).toList();
    try {
      return new Subject(
          document,
          ResultOptions.entries(document, model.properties()),
          names.isEmpty() ? List.of() : ResultOptions.entries(document, names),
          true,
          Map.of());
    } catch (FragmcException e) {
      throw !e.getMessage().contains("[")
          ? e
          : Failures.input(
              e.getMessage()
                  + "\n"
                  + "A result holds only what was checked. Name the model, or put a bound on a"
                  + " saved property with --require '>=0.9' or --subject-to 'NAME>=0.9'.");
    }
  }

  private Subject check(
      Terminal terminal, GivenPoint at, GivenRanges ranges, List<Source> further) {
    Monitor monitor = terminal.monitor();
    BuildOptions options = build.options();
    Strategy strategy = fragments.strategy(backends);
    Specification specification = model.pinning(backends).specificationAt(terminal, at, further);
    model.point(specification, at);
    Map<String, Integer> parameters = Point.indices(specification.model().parameters());
    for (String name : ranges.ranges().keySet()) {
      if (!name.equals(Point.OTHERS) && !pinned().contains(name) && !parameters.containsKey(name)) {
        // Said before the chain is built, which may take long.
        model.refuseConstant("--region", name);
        GivenPoint.blaming("--region", () -> Point.indexOf(name, parameters));
      }
    }
    FragmentedSolver solver =
        new FragmentedSolver(strategy, backends.settings(options.threads(), monitor));
    BuiltModel built = monitor.within(() -> new BuiltModel(specification, options, monitor));
    Agenda agenda = new Agenda(built, solver, monitor);
    Document document =
        shown ? agenda.document().from(model.origin()) : agenda.withoutFractions().document();
    checked = shown ? built : null;
    List<Entry> all = document.entries();
    int chosen = all.size() - further.size();
    return new Subject(
        document, all.subList(0, chosen), all.subList(chosen, all.size()), false, model.pinned());
  }

  /** The first partition of a property of the model that was checked to be shown. */
  Optional<Diagram> diagram(int property, Monitor monitor) {
    BuiltModel built = requireNonNull(checked);
    Settings settings = backends.settings(build.options().threads(), monitor.withoutWarnings());
    Question question = built.questions().get(property);
    if (built.chain().states() > MAX_DRAWN_STATES) {
      throw Failures.unsupported("the model has too many states to draw");
    }
    return new Partitioning.Finder(built, fragments.strategy(backends), settings)
        .of(question).stream()
            .findFirst()
            .map(first -> new PartitionView(first, built).diagram(question.text()));
  }

  /** The constants that the document was made with, be it now or before it was saved. */
  Map<String, String> constants(Document document) {
    Map<String, String> constants = model.fixed();
    constants.putAll(document.origin().constants());
    return constants;
  }

  GivenRanges withoutPinned(GivenRanges given) {
    Map<String, Domain.Range> open = new LinkedHashMap<>(given.ranges());
    for (String name : pinned()) {
      Domain.Range range = open.remove(name);
      if (range != null && !range.isPoint()) {
        throw Failures.input(name + " takes one value and no range, as it leaves no formula");
      }
    }
    return new GivenRanges(open);
  }

  /** The parameters of a model that the point made constants of. */
  Set<String> pinned() {
    return model.pinned().keySet();
  }
}
