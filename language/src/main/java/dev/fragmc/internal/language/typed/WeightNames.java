package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Declarations.ConstantDecl;
import dev.fragmc.internal.language.syntax.Declarations.ModelFile;
import dev.fragmc.internal.language.syntax.Declarations.ModuleDecl;
import dev.fragmc.internal.language.syntax.Expr;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds the names on which a model's probabilities, rates and rewards depend, before binding. */
final class WeightNames {
  private final Deque<Expr> pending = new ArrayDeque<>();
  private final Map<String, List<Expr>> standsFor = new HashMap<>();

  private WeightNames() {}

  /** The definition of a constant in {@code overridden} does not count. */
  static Set<String> of(ModelFile file, Predicate<String> overridden, Monitor monitor) {
    WeightNames search = new WeightNames();
    for (ConstantDecl constant : file.definitions().constants()) {
      if (constant.value() != null && !overridden.test(constant.name())) {
        search.define(constant.name(), constant.value());
      }
    }
    file.definitions()
        .formulas()
        .forEach(formula -> search.define(formula.name(), formula.value()));
    for (ModuleDecl module : file.modules()) {
      module
          .renaming()
          .forEach((from, to) -> search.define(from, new Expr.Name(to, module.place())));
      module.commands().stream()
          .flatMap(command -> command.branches().stream())
          .flatMap(branch -> Stream.ofNullable(branch.weight()))
          .forEach(search.pending::add);
    }
    file.rewards()
        .forEach(structure -> structure.items().forEach(item -> search.pending.add(item.value())));
    return search.follow(monitor);
  }

  private void define(String name, Expr meaning) {
    standsFor.computeIfAbsent(name, key -> new ArrayList<>()).add(meaning);
  }

  private Set<String> follow(Monitor monitor) {
    Set<String> found = new HashSet<>();
    while (!pending.isEmpty()) {
      monitor.check();
      Expr expr = pending.pop();
      if (expr instanceof Expr.Name name && found.add(name.name())) {
        pending.addAll(standsFor.getOrDefault(name.name(), List.of()));
      } else if (expr instanceof Expr.Call call) {
        pending.addAll(call.operands());
      } else if (expr instanceof Expr.Function function) {
        pending.addAll(function.arguments());
      }
    }
    return found;
  }
}
