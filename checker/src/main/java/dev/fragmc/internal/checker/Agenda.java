package dev.fragmc.internal.checker;

import dev.fragmc.internal.abstraction.FragmentedSolver;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.typed.Question;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import java.util.ArrayList;
import java.util.List;

/** Works through all the properties of a built model. */
public final class Agenda {
  private final BuiltModel model;
  private final FragmentedSolver solver;
  private final Monitor monitor;

  public Agenda(BuiltModel model, FragmentedSolver solver, Monitor monitor) {
    this.model = model;
    this.solver = solver;
    this.monitor = monitor;
  }

  /** All properties. One that fails, even for want of time or memory, does not stop the others. */
  public Document document() {
    Analysis analysis = new Analysis(model, solver, monitor);
    List<Entry> entries = new ArrayList<>();
    for (Question question : model.questions()) {
      entries.add(analysis.answer(question, "property" + (entries.size() + 1)));
    }
    LabelledChain chain = model.chain();
    boolean chainNeeded = !chain.circuit().parameters().isEmpty();
    for (Entry entry : entries) {
      chainNeeded |= entry.finding() instanceof Entry.Deferred;
    }
    return new Document(
        model.size(), chain.circuit(), model.requirements(), chainNeeded ? chain : null, entries);
  }
}
