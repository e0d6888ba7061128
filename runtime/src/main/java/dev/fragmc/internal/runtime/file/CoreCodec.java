package dev.fragmc.internal.runtime.file;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.EquationSystem;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.numerics.SparsePattern;
import dev.fragmc.internal.runtime.CoredForm;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** The "core" field of an entry: a formula over sparse linear systems. */
final class CoreCodec {
  private CoreCodec() {}

  static Map<String, Object> encode(CoredForm form) {
    EquationWriter.Systems text = form.text();
    List<Object> systems = new ArrayList<>();
    int firstLabel = 0;
    for (CoredForm.Stage stage : form.stages()) {
      Core core = stage.core();
      SparsePattern pattern = core.pattern();
      int[] lengths = new int[core.states()];
      Arrays.setAll(lengths, row -> pattern.end(row) - pattern.start(row));
      systems.add(
          Json.object(
              "results", Arrays.stream(stage.unknowns()).mapToObj(form.names()::get).toList(),
              "exits", core.exits(),
              "labels", text.others().subList(firstLabel, firstLabel + core.labels().length),
              "row_lengths", IntArrayList.wrap(lengths),
              "targets", IntArrayList.wrap(pattern.targets(), pattern.entries()),
              "weights", IntArrayList.wrap(core.weights()),
              "rewards", core.rewards() == null ? null : IntArrayList.wrap(core.rewards())));
      firstLabel += core.labels().length;
    }
    Map<String, Object> json = ResultWriter.equations(text.first());
    json.putAll(
        Json.object(
            "operations",
            text.first().operations(),
            "exact",
            text.first().exact(),
            "systems",
            systems));
    return json;
  }

  static CoredForm decode(Fields json, EquationSystem equations, List<String> parameters) {
    List<String> names = new ArrayList<>(parameters);
    json.objects("systems").forEach(system -> names.addAll(system.texts("results")));
    Fields.require(
        names.stream().allMatch(ExpressionReader::isName)
            && Set.copyOf(names).size() == names.size(),
        "the name of a core's result is invalid or repeated");
    Circuit circuit = new Circuit(names, false);
    ExpressionReader reader = equations.reader(circuit);
    List<CoredForm.Stage> stages = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    int known = parameters.size();
    for (Fields system : json.objects("systems")) {
      labels.addAll(system.texts("labels"));
      Core core = core(system, system.texts("labels").stream().mapToInt(reader::read).toArray());
      Fields.require(
          new Program(circuit, core.labels()).usedParameters().length() <= known,
          "a system uses a result before it is defined");
      stages.add(
          new CoredForm.Stage(core, IntStream.range(known, known + core.results()).toArray()));
      known += core.results();
    }
    CoredForm form =
        new CoredForm(
            circuit, parameters.size(), reader.read(equations.formula()), stages, new Naming());
    Fields.require(!form.stages().isEmpty(), "a core's formula uses no system");
    return form.stages().size() == stages.size()
        ? form.readFrom(new EquationWriter.Systems(equations, labels))
        : form;
  }

  private static Core core(Fields json, int[] labels) {
    int[] lengths = json.wholes("row_lengths");
    int[] targets = json.wholes("targets");
    int[] weights = json.wholes("weights");
    int[] rewards = json.has("rewards") ? json.wholes("rewards") : null;
    int exits = json.whole("exits");
    int results = json.texts("results").size();
    int wantedExits = results - (rewards == null ? 0 : 1);
    Fields.require(
        lengths.length > 0
            && results > 0
            && exits >= wantedExits
            && exits <= targets.length + 2
            && areWithin(lengths, targets.length + 1)
            && Arrays.stream(lengths).asLongStream().sum() == targets.length
            && weights.length == targets.length
            && areWithin(targets, lengths.length + exits)
            && areWithin(weights, labels.length)
            && (rewards == null
                || (rewards.length == lengths.length && areWithin(rewards, labels.length))),
        "a system's lists do not fit each other");
    int[] starts = new int[lengths.length + 1];
    int[] seenBy = new int[lengths.length + exits];
    for (int row = 0; row < lengths.length; row++) {
      starts[row + 1] = starts[row] + lengths[row];
      seenBy[row] = row + 1;
      for (int e = starts[row]; e < starts[row + 1]; e++) {
        Fields.require(
            seenBy[targets[e]] != row + 1, "a row of a system has a target twice, or itself");
        seenBy[targets[e]] = row + 1;
      }
    }
    Core core =
        new Core(
            new SparsePattern(lengths.length, starts, targets),
            exits,
            wantedExits,
            weights,
            rewards,
            labels);
    Fields.require(core.isSolvable(label -> true), "a system has no single solution");
    return core;
  }

  private static boolean areWithin(int[] numbers, int end) {
    for (int number : numbers) {
      if (number < 0 || number >= end) {
        return false;
      }
    }
    return true;
  }
}
