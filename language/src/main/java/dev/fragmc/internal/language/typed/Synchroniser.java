package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.commands.CommandModel;
import dev.fragmc.internal.language.syntax.Composition;
import dev.fragmc.internal.language.syntax.Declarations.SystemDecl;
import dev.fragmc.internal.language.syntax.Parsing;
import dev.fragmc.internal.language.syntax.Place;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Works out from the parallel composition which groups of commands move together. */
final class Synchroniser {
  private static final int MAX_COMBINATIONS = 100_000;

  private final Map<String, Map<String, Integer>> groupsByModule;
  private final Set<String> used = new HashSet<>();
  private final Map<String, SystemDecl> unusedSystems = new LinkedHashMap<>();
  private final Set<String> systemNames = new HashSet<>();
  private final Place place;
  private final Monitor monitor;
  private int depth;

  private Synchroniser(
      Map<String, Map<String, Integer>> groupsByModule, Place place, Monitor monitor) {
    this.groupsByModule = groupsByModule;
    this.place = place;
    this.monitor = monitor;
  }

  /** The synchronisations, given each module's group for each of its actions. */
  static List<CommandModel.Synchronisation> of(
      Map<String, Map<String, Integer>> groupsByModule,
      List<SystemDecl> systems,
      Place place,
      Monitor monitor) {
    Synchroniser synchroniser = new Synchroniser(groupsByModule, place, monitor);
    Map<String, List<IntArrayList>> ways =
        systems.isEmpty() ? synchroniser.allInParallel() : synchroniser.asWritten(systems);
    List<CommandModel.Synchronisation> result = new ArrayList<>();
    ways.forEach(
        (action, options) ->
            options.forEach(
                groups ->
                    result.add(new CommandModel.Synchronisation(action, groups.toIntArray()))));
    return result;
  }

  private Map<String, List<IntArrayList>> allInParallel() {
    List<Composition> modules = new ArrayList<>();
    for (String module : groupsByModule.keySet()) {
      modules.add(new Composition.Single(module, place));
    }
    return ways(new Composition.Parallel(modules, null, place));
  }

  /** As in PRISM, the model is the block without a name, or else the first. */
  private Map<String, List<IntArrayList>> asWritten(List<SystemDecl> systems) {
    for (SystemDecl system : systems) {
      if (unusedSystems.put(system.name(), system) != null) {
        throw system
            .place()
            .error(
                system.name().isEmpty()
                    ? "a model has only one system ... endsystem without a name"
                    : "the system \"" + system.name() + "\" is defined twice");
      }
    }
    systemNames.addAll(unusedSystems.keySet());
    SystemDecl main = unusedSystems.getOrDefault("", systems.get(0));
    Map<String, List<IntArrayList>> ways = ways(new Composition.Named(main.name(), main.place()));
    for (String module : groupsByModule.keySet()) {
      if (!used.contains(module)) {
        throw main.place()
            .error(
                "system ... endsystem leaves out the module '"
                    + module
                    + "'"
                    + (systems.size() > 1
                        ? "; of several blocks, the model is the one without a name, or else the"
                            + " first"
                        : ""));
      }
    }
    for (SystemDecl other : unusedSystems.values()) {
      monitor.warn(
          other.place()
              + ": the system \""
              + other.name()
              + "\" is not used; the model is the one at "
              + main.place());
    }
    return ways;
  }

  private Composition body(Composition.Named named) {
    SystemDecl system = unusedSystems.remove(named.system());
    if (system == null) {
      throw named
          .place()
          .error(
              systemNames.contains(named.system())
                  ? "the system \"" + named.system() + "\" appears twice, or within itself"
                  : "unknown system \""
                      + named.system()
                      + '"'
                      + Words.suggestion(named.system(), systemNames));
    }
    return system.body();
  }

  private void warnOfAbsent(Set<String> named, Set<String> present, Place where) {
    for (String action : named) {
      if (!present.contains(action)) {
        monitor.warn(
            where
                + ": no module here has the action '"
                + action
                + "', so naming it has no effect"
                + Words.suggestion(action, present));
      }
    }
  }

  /** For each action of a part, the sets of groups that can perform it. */
  private Map<String, List<IntArrayList>> ways(Composition part) {
    monitor.check();
    // A level of brackets can hold each of the three parallel operators, and a renaming.
    if (++depth > 4 * Parsing.MAX_DEPTH) {
      throw Parsing.tooDeep(part.place());
    }
    Map<String, List<IntArrayList>> ways = new LinkedHashMap<>();
    if (part instanceof Composition.Single single) {
      Map<String, Integer> groups = groupsByModule.get(single.module());
      if (groups == null) {
        throw single
            .place()
            .error(
                "unknown module '"
                    + single.module()
                    + "'"
                    + Words.suggestion(single.module(), groupsByModule.keySet()));
      }
      if (!used.add(single.module())) {
        throw single.place().error("the module '" + single.module() + "' appears twice");
      }
      groups.forEach(
          (action, group) -> ways.put(action, new ArrayList<>(List.of(IntArrayList.of(group)))));
    } else if (part instanceof Composition.Named named) {
      ways.putAll(ways(body(named)));
    } else if (part instanceof Composition.Relabelled relabelled) {
      Map<String, List<IntArrayList>> inner = ways(relabelled.inner());
      warnOfAbsent(relabelled.renaming().keySet(), inner.keySet(), part.place());
      inner.forEach(
          (action, options) ->
              ways.computeIfAbsent(
                      relabelled.renaming().getOrDefault(action, action), key -> new ArrayList<>())
                  .addAll(options));
    } else {
      Composition.Parallel parallel = (Composition.Parallel) part;
      Set<String> present = new HashSet<>();
      for (int i = 0; i < parallel.parts().size(); i++) {
        Map<String, List<IntArrayList>> next = ways(parallel.parts().get(i));
        present.addAll(next.keySet());
        merge(ways, next, i == 0 ? Set.of() : parallel.actions());
      }
      if (parallel.actions() != null) {
        warnOfAbsent(parallel.actions(), present, part.place());
      }
    }
    depth--;
    return ways;
  }

  private void merge(
      Map<String, List<IntArrayList>> left,
      Map<String, List<IntArrayList>> right,
      @Nullable Set<String> listed) {
    Set<String> shared = new HashSet<>(listed != null ? listed : right.keySet());
    if (listed == null) {
      shared.removeIf(action -> action.isEmpty() || !left.containsKey(action));
    }
    right.forEach(
        (action, options) -> {
          if (!shared.contains(action)) {
            left.computeIfAbsent(action, key -> new ArrayList<>()).addAll(options);
          }
        });
    for (String action : shared) {
      // An action that one side lacks is blocked, but stays in the alphabet.
      left.put(
          action,
          product(
              left.getOrDefault(action, List.of()), right.getOrDefault(action, List.of()), action));
    }
  }

  private List<IntArrayList> product(
      List<IntArrayList> left, List<IntArrayList> right, String action) {
    if ((long) left.size() * right.size() > MAX_COMBINATIONS) {
      throw place.error(
          "modules can combine on ["
              + action
              + "] in more than "
              + Words.count(MAX_COMBINATIONS, "way"));
    }
    if (right.size() == 1) {
      // In place, or each of many modules would copy the groups of all before it.
      left.forEach(groups -> groups.addAll(right.get(0)));
      return new ArrayList<>(left);
    }
    List<IntArrayList> product = new ArrayList<>();
    for (IntArrayList first : left) {
      monitor.check();
      for (IntArrayList second : right) {
        IntArrayList groups = new IntArrayList(first);
        groups.addAll(second);
        product.add(groups);
      }
    }
    return product;
  }
}
