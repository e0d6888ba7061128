package dev.fragmc.internal.language.listed;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.TextFiles;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.ModelDescription;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads PRISM's explicit files: a .tra, and those beside it that share its name. */
public final class ExplicitReader {
  private final Source source;
  private final Monitor monitor;
  private final ValuePool pool;
  private final TransitionFile file;
  private final String stem;

  private ExplicitReader(Source source, Monitor monitor) {
    this.source = source;
    this.monitor = monitor;
    pool = new ValuePool(source);
    file = new TransitionFile(source, pool, monitor);
    stem = source.name().replaceFirst("\\.[^./\\\\]*$", "");
  }

  public static ModelDescription read(Source source, Monitor monitor) {
    return new ExplicitReader(source, monitor).chain();
  }

  private ListedChain chain() {
    boolean continuous = file.isContinuous();
    int states = file.transitions().states();
    Map<String, IntArrayList> labels =
        beside(".lab")
            .map(lab -> LabelFile.read(lab, states, monitor))
            .orElseGet(LinkedHashMap::new);
    if (labels.getOrDefault(ListedChain.INITIAL, new IntArrayList()).isEmpty()) {
      monitor.warn(
          "no .lab file beside "
              + source.name()
              + " gives a state the label \"init\", so state 0 is taken as initial");
      labels.put(ListedChain.INITIAL, IntArrayList.of(0));
    }
    List<ListedRewards> rewards = rewards();
    return new ListedChain(
        continuous,
        pool.names(),
        pool,
        file.transitions(),
        new ListedRewards.Vector(),
        labels,
        rewards,
        beside(".sta").map(sta -> StateFile.read(sta, states, monitor)).orElse(Valuations.NONE),
        new Place(source, 0));
  }

  /** PRISM writes one structure to m.srew and m.trew, and several to m1.srew, m2.srew and so on. */
  private List<ListedRewards> rewards() {
    List<ListedRewards> structures = new ArrayList<>();
    if (hasRewards("")) {
      structures.add(structure(""));
      if (hasRewards("1")) {
        throw Failures.input(
            "there are reward files named both "
                + stem
                + " and "
                + stem
                + "1; remove those of an earlier export");
      }
    }
    Set<String> names = new HashSet<>();
    for (int number = 1; hasRewards(String.valueOf(number)); number++) {
      ListedRewards structure = structure(String.valueOf(number));
      if (!structure.name.isEmpty() && !names.add(structure.name)) {
        throw Failures.input(
            "two reward files beside " + source.name() + " are named \"" + structure.name + '"');
      }
      structures.add(structure);
    }
    return structures;
  }

  /** With a model m1.tra beside m.tra, m1.srew is that model's. */
  private boolean hasRewards(String number) {
    return (find(number + ".srew").isPresent() || find(number + ".trew").isPresent())
        && (number.isEmpty() || find(number + ".tra").isEmpty());
  }

  private ListedRewards structure(String number) {
    Optional<RewardFile> ofStates =
        beside(number + ".srew").map(text -> new RewardFile(text, file, pool, monitor));
    Optional<RewardFile> ofMoves =
        beside(number + ".trew").map(text -> new RewardFile(text, file, pool, monitor));
    String first = ofStates.map(RewardFile::name).orElse("");
    String second = ofMoves.map(RewardFile::name).orElse("");
    if (!first.isEmpty() && !second.isEmpty() && !first.equals(second)) {
      throw Failures.input(
          stem
              + number
              + ".srew is of the structure \""
              + first
              + "\", but "
              + stem
              + number
              + ".trew of \""
              + second
              + "\"; give the files of each structure a number of their own");
    }
    ListedRewards structure = new ListedRewards(first.isEmpty() ? second : first);
    ofStates.ifPresent(rewards -> rewards.readStates(structure.inState));
    ofMoves.ifPresent(rewards -> rewards.readTransitions(structure, monitor));
    return structure;
  }

  private Optional<Source> beside(String ending) {
    return find(ending)
        .map(path -> new Source(path.toString(), TextFiles.read(path, start -> true)));
  }

  /** A text that came from no file, such as {@code <stdin>}, has nothing beside it. */
  private Optional<Path> find(String ending) {
    return source.name().startsWith("<")
        ? Optional.empty()
        : Stream.of(ending, ending.toUpperCase(Locale.ROOT))
            .map(end -> Path.of(stem + end))
            .filter(Files::exists)
            .findFirst();
  }
}
