package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.commands.CommandModel;
import dev.fragmc.internal.language.syntax.Composition;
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
  private final Place place;

  private Synchroniser(Map<String, Map<String, Integer>> groupsByModule, Place place) {
    this.groupsByModule = groupsByModule;
    this.place = place;
  }

  /** The synchronisations, given each module's group for each of its actions. */
  static List<CommandModel.Synchronisation> of(
      Map<String, Map<String, Integer>> groupsByModule, @Nullable Composition system, Place place) {
    Synchroniser synchroniser = new Synchroniser(groupsByModule, place);
    Map<String, List<IntArrayList>> ways = new LinkedHashMap<>();
    if (system != null) {
      ways = synchroniser.ways(system);
    }
    for (String module : groupsByModule.keySet()) {
      if (system == null) {
        synchroniser.merge(ways, synchroniser.ways(new Composition.Single(module, place)), null);
      } else if (!synchroniser.used.contains(module)) {
        throw place.error("system ... endsystem leaves out the module '" + module + "'");
      }
    }
    List<CommandModel.Synchronisation> result = new ArrayList<>();
    ways.forEach(
        (action, options) ->
            options.forEach(
                groups ->
                    result.add(new CommandModel.Synchronisation(action, groups.toIntArray()))));
    return result;
  }

  /** For each action of a part, the sets of groups that can perform it. */
  private Map<String, List<IntArrayList>> ways(Composition part) {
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
    } else if (part instanceof Composition.Relabelled relabelled) {
      ways(relabelled.inner())
          .forEach(
              (action, options) ->
                  ways.computeIfAbsent(
                          relabelled.renaming().getOrDefault(action, action),
                          key -> new ArrayList<>())
                      .addAll(options));
    } else {
      Composition.Parallel parallel = (Composition.Parallel) part;
      ways.putAll(ways(parallel.left()));
      merge(ways, ways(parallel.right()), parallel.actions());
    }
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
    List<IntArrayList> product = new ArrayList<>();
    for (IntArrayList first : left) {
      for (IntArrayList second : right) {
        IntArrayList groups = new IntArrayList(first);
        groups.addAll(second);
        product.add(groups);
      }
    }
    return product;
  }
}
