package dev.fragmc.internal.checker;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.runtime.Differentiation;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Reading;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Works through all the properties of a built model. One that fails, even for want of time or
 * memory, does not stop the others; {@link Turns} shares a time limit among them.
 */
public final class Agenda {
  private final BuiltModel model;
  private final FragmentedSolver solver;
  private final Analysis analysis;
  private final Monitor monitor;

  private record Outcome(Question question, Entry entry, Reading reading) {
    boolean reachedLimit() {
      FragmcException failure =
          entry.finding() instanceof Entry.Failed failed ? failed.failure() : reading.failure();
      return failure != null && failure.kind() == FragmcException.Kind.LIMIT;
    }
  }

  public Agenda(BuiltModel model, FragmentedSolver solver, Monitor monitor) {
    this.model = model;
    this.solver = solver;
    this.monitor = monitor;
    analysis = new Analysis(model, solver, monitor);
  }

  /** Spares the search for reduced fractions, where no formula will be shown. */
  public Agenda withoutFractions() {
    analysis.omitFractions();
    return this;
  }

  /** What can be said of each property without a point. */
  public Document document() {
    return work(List.of()).document();
  }

  /**
   * The same, with each property's value at the point or, with none, where it needs none. That is
   * part of the property's own work, so that it never waits for a harder property's formula.
   *
   * @param expand whether to give each formula as one fraction
   * @param derivatives which ones to give at the point
   * @throws FragmcException before any work is done, if the point is not valid
   */
  public Findings findings(@Nullable Point point, boolean expand, Differentiation derivatives) {
    BuildOptions options = model.options();
    PointReader reader =
        new PointReader(
            document(model.chain(), List.of()),
            options.exact() ? PointReader.Precision.EXACT : PointReader.Precision.CAREFUL,
            options.numerics(),
            monitor);
    Visit there = point == null ? null : new Visit(reader, reader.at(point));
    if (there != null && !there.preservesGraph()) {
      monitor.warn(
          "a transition vanishes at this point, so the values come from the chain there; the"
              + " formulae need not hold");
    }
    UnaryOperator<Outcome> read =
        result ->
            new Outcome(
                result.question(),
                result.entry(),
                there != null
                    ? there.read(result.entry(), derivatives)
                    : reader.anywhere(result.entry()));
    Remarking remarking = new Remarking(model, reader, point, monitor);
    UnaryOperator<Outcome> remark =
        result ->
            new Outcome(
                result.question(),
                result.entry(),
                remarking.remarked(result.question(), result.reading()));
    return work(expand ? List.of(read, remark, this::expanded) : List.of(read, remark));
  }

  /** A formula that cannot be expanded keeps its equations and its value, and gains an error. */
  private Outcome expanded(Outcome result) {
    try {
      return new Outcome(
          result.question(),
          Expansion.of(result.entry(), monitor).orElseThrow(Expansion::tooLarge),
          result.reading());
    } catch (FragmcException e) {
      return new Outcome(result.question(), result.entry(), result.reading().withFailure(e));
    }
  }

  /** A property that reaches a limit in one of the {@code steps} keeps what it had before. */
  private Findings work(List<UnaryOperator<Outcome>> steps) {
    List<Question> questions = model.questions();
    AtomicReferenceArray<Outcome> soFar = new AtomicReferenceArray<>(questions.size());
    List<Outcome> results =
        Turns.map(
            IntStream.range(0, questions.size()).boxed().toList(),
            monitor,
            index -> {
              Entry entry = analysis.answer(questions.get(index), "property" + (index + 1));
              soFar.set(index, new Outcome(questions.get(index), entry, Reading.NONE));
              steps.forEach(step -> soFar.set(index, step.apply(soFar.get(index))));
              return soFar.get(index);
            },
            (index, failure) -> {
              Outcome part = soFar.get(index);
              return part == null
                  ? new Outcome(
                      questions.get(index),
                      unanswered(questions.get(index), failure),
                      Reading.failed(failure))
                  : new Outcome(
                      questions.get(index), part.entry(), part.reading().withFailure(failure));
            },
            Outcome::reachedLimit);
    if (results.stream().noneMatch(Outcome::reachedLimit)) {
      solver.warnOfIdle(model.names());
    }
    List<Entry> entries = results.stream().map(Outcome::entry).toList();
    LabelledChain chain = model.chain();
    boolean chainNeeded =
        !chain.circuit().parameters().isEmpty()
            || entries.stream().anyMatch(entry -> entry.finding() instanceof Entry.Deferred);
    return new Findings(
        document(chainNeeded ? chain : null, entries),
        results.stream().map(Outcome::reading).toList());
  }

  private Document document(@Nullable LabelledChain chain, List<Entry> entries) {
    return new Document(model.size(), model.chain().circuit(), model.requirements(), chain, entries)
        .withIntegers(model.integers());
  }

  static Entry unanswered(Question question, FragmcException failure) {
    return new Entry(
        question.name(),
        question.text(),
        question.truthValued(),
        new Entry.Failed(failure),
        null,
        List.of());
  }
}
