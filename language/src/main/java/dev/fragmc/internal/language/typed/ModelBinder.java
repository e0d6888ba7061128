package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.commands.CommandModel;
import dev.fragmc.internal.language.syntax.Builtins;
import dev.fragmc.internal.language.syntax.Declarations.AssignmentDecl;
import dev.fragmc.internal.language.syntax.Declarations.BranchDecl;
import dev.fragmc.internal.language.syntax.Declarations.CommandDecl;
import dev.fragmc.internal.language.syntax.Declarations.ModelFile;
import dev.fragmc.internal.language.syntax.Declarations.ModuleDecl;
import dev.fragmc.internal.language.syntax.Declarations.RewardItemDecl;
import dev.fragmc.internal.language.syntax.Declarations.RewardsDecl;
import dev.fragmc.internal.language.syntax.Declarations.VariableDecl;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Checks a model's declarations and flattens its modules. */
final class ModelBinder {
  /** A module as it finally is: the text that it has or copies, and the renaming to apply. */
  private record Instance(String name, ModuleDecl text, Binder binder, Place place) {}

  /** A variable as assignments see it. A global one has no owner. */
  private static final class Target {
    final String owner;
    final String role;
    int lastBranch;

    Target(String name, String owner) {
      this.owner = owner;
      role = "the new value of '" + name + "'";
    }
  }

  private final ModelFile file;
  private final Names names;
  private final Binder plain;
  private final Monitor monitor;
  private final List<TypedModel.Variable> variables = new ArrayList<>();
  private final List<Target> targets = new ArrayList<>();
  private final Map<String, Map<String, Integer>> groupsByModule = new LinkedHashMap<>();
  private int groups;
  private int branchCount;

  ModelBinder(ModelFile file, Names names) {
    this.file = file;
    this.names = names;
    monitor = names.monitor();
    plain = new Binder(names, Map.of(), null);
  }

  TypedModel bind() {
    List<Instance> instances = instances();
    file.globals().forEach(global -> declare(global.name(), global, "", global.place()));
    for (Instance module : instances) {
      for (VariableDecl variable : module.text().variables()) {
        boolean copied = !module.name().equals(module.text().name());
        if (copied && module.binder().renamed(variable.name()).equals(variable.name())) {
          throw module.place().error("the copy must rename the variable '" + variable.name() + "'");
        }
        declare(
            module.binder().renamed(variable.name()),
            variable,
            module.name(),
            copied ? module.place() : variable.place());
      }
    }
    file.globals().forEach(global -> variables.add(variable(global, plain)));
    instances.forEach(
        module ->
            module
                .text()
                .variables()
                .forEach(variable -> variables.add(variable(variable, module.binder()))));
    checkRenamings();
    List<CommandModel.Rule> rules = new ArrayList<>();
    for (Instance module : instances) {
      Map<String, Integer> own = new LinkedHashMap<>();
      groupsByModule.put(module.name(), own);
      for (CommandDecl command : module.text().commands()) {
        rules.add(rule(command, module, own));
      }
    }
    List<CommandModel.Synchronisation> synchronisations =
        Synchroniser.of(groupsByModule, file.systems(), file.place(), monitor);
    Term initial =
        file.initial() == null
            ? null
            : plain.structural(file.initial(), Type.BOOL, "init ... endinit");
    return new CommandModel(
        file.continuous(),
        names.parameters(),
        variables,
        List.of(),
        rules,
        synchronisations,
        rewards(synchronisations),
        initial,
        file.initial() == null ? file.place() : file.initial().place());
  }

  private List<Instance> instances() {
    Map<String, ModuleDecl> byName = new HashMap<>();
    for (ModuleDecl module : file.modules()) {
      if (byName.put(module.name(), module) != null) {
        throw module.place().error("the module '" + module.name() + "' is defined twice");
      }
    }
    List<Instance> instances = new ArrayList<>();
    for (ModuleDecl module : file.modules()) {
      ModuleDecl text = module;
      Map<String, String> renaming = new HashMap<>();
      for (int copies = 0; text.base() != null; copies++) {
        monitor.check();
        Map<String, String> composed = new HashMap<>();
        text.renaming().forEach((from, to) -> composed.put(from, renaming.getOrDefault(to, to)));
        renaming.putAll(composed);
        String base = text.base();
        text = byName.get(base);
        if (text == null) {
          throw module
              .place()
              .error("unknown module '" + base + "'" + Words.suggestion(base, byName.keySet()));
        }
        if (copies > byName.size()) {
          throw module.place().error("the module '" + module.name() + "' is a copy of itself");
        }
      }
      for (String name : new TreeSet<>(renaming.keySet())) {
        if (names.formulas().containsKey(name)) {
          throw module
              .place()
              .error(
                  "the formula '"
                      + name
                      + "' cannot be renamed; the names in it are renamed instead");
        }
      }
      instances.add(
          new Instance(
              module.name(),
              text,
              renaming.isEmpty() ? plain : new Binder(names, renaming, null),
              module.place()));
    }
    return instances;
  }

  /** Finds the pairs that would silently do nothing. */
  private void checkRenamings() {
    if (file.modules().stream()
        .flatMap(module -> module.renaming().keySet().stream())
        .allMatch(names::isDeclared)) {
      return;
    }
    Set<String> others = new HashSet<>();
    for (ModuleDecl module : file.modules()) {
      module.commands().forEach(command -> others.add(command.action()));
      module.renaming().values().stream()
          .filter(to -> !Builtins.isFunction(to))
          .forEach(others::add);
    }
    for (ModuleDecl module : file.modules()) {
      for (Map.Entry<String, String> pair : new TreeMap<>(module.renaming()).entrySet()) {
        monitor.check();
        String from = pair.getKey();
        if (names.isDeclared(from) || others.contains(from)) {
          continue;
        }
        if (!Builtins.isFunction(from)) {
          monitor.warn(
              module.place()
                  + ": nothing is named '"
                  + from
                  + "', so renaming it has no effect"
                  + names.suggestion(from));
        } else if (!Builtins.isFunction(pair.getValue())) {
          throw module
              .place()
              .error(
                  "the function '"
                      + from
                      + "' can be renamed only to a function, which '"
                      + pair.getValue()
                      + "' is not");
        }
      }
    }
  }

  private void declare(String name, VariableDecl variable, String owner, Place place) {
    names.addVariable(name, new Term.Read(variable.type(), targets.size()), place);
    targets.add(new Target(name, owner));
  }

  private TypedModel.Variable variable(VariableDecl variable, Binder binder) {
    String name = binder.renamed(variable.name());
    boolean unbounded = variable.type() == Type.INT;
    long low =
        variable.low() != null
            ? binder.constant(variable.low(), Type.INT, "a bound of '" + name + "'")
            : unbounded ? Integer.MIN_VALUE : 0;
    long high =
        variable.high() != null
            ? binder.constant(variable.high(), Type.INT, "a bound of '" + name + "'")
            : unbounded ? Integer.MAX_VALUE : 1;
    if (low > high || low < Integer.MIN_VALUE || high > Integer.MAX_VALUE) {
      throw variable
          .place()
          .error(
              "the range ["
                  + low
                  + ".."
                  + high
                  + "] of '"
                  + name
                  + "' is "
                  + (low > high ? "empty" : "beyond 32-bit integers"));
    }
    if (variable.start() == null) {
      return new TypedModel.Variable(
          name, variable.type(), low, high, variable.low() == null ? 0 : low);
    }
    if (file.initial() != null) {
      throw variable
          .start()
          .place()
          .error("with init ... endinit, a variable cannot have its own initial value");
    }
    long start =
        binder.constant(variable.start(), variable.type(), "the initial value of '" + name + "'");
    if (start < low || start > high) {
      throw variable
          .start()
          .place()
          .error(
              "the initial value "
                  + start
                  + " of '"
                  + name
                  + "' is outside its range ["
                  + low
                  + ".."
                  + high
                  + "]");
    }
    return new TypedModel.Variable(name, variable.type(), low, high, start);
  }

  private CommandModel.Rule rule(
      CommandDecl command, Instance module, Map<String, Integer> groupByAction) {
    monitor.check();
    int group =
        groupByAction.computeIfAbsent(
            module.binder().renamed(command.action()), action -> groups++);
    Term guard = module.binder().structural(command.guard(), Type.BOOL, "a guard");
    CommandModel.Branch[] branches = new CommandModel.Branch[command.branches().size()];
    for (int i = 0; i < branches.length; i++) {
      branches[i] = branch(command.branches().get(i), module);
    }
    return new CommandModel.Rule(group, guard, null, List.of(branches), command.place());
  }

  private CommandModel.Branch branch(BranchDecl branch, Instance module) {
    Term weight =
        branch.weight() == null
            ? Term.Value.ONE
            : module
                .binder()
                .weight(branch.weight(), file.continuous() ? "a rate" : "a probability");
    branchCount++;
    CommandModel.Assignment[] assignments =
        new CommandModel.Assignment[branch.assignments().size()];
    for (int i = 0; i < assignments.length; i++) {
      assignments[i] = assignment(branch.assignments().get(i), module);
    }
    return new CommandModel.Branch(weight, List.of(assignments), List.of(), branch.place());
  }

  private CommandModel.Assignment assignment(AssignmentDecl assignment, Instance module) {
    String name = module.binder().renamed(assignment.variable());
    Place place = assignment.place();
    if (!(names.term(name) instanceof Term.Read read)) {
      throw place.error("unknown variable '" + name + "'" + names.suggestion(name));
    }
    Target target = targets.get(read.variable());
    if (!target.owner.isEmpty() && !target.owner.equals(module.name())) {
      throw place.error(
          "'"
              + name
              + "' belongs to the module '"
              + target.owner
              + "', so only that module can update it");
    }
    if (target.lastBranch == branchCount) {
      throw place.error("'" + name + "' is assigned twice");
    }
    target.lastBranch = branchCount;
    return new CommandModel.Assignment(
        read.variable(),
        module.binder().structural(assignment.value(), read.type(), target.role),
        place);
  }

  private List<TypedModel.Rewards> rewards(List<CommandModel.Synchronisation> synchronisations) {
    Set<String> actions = new HashSet<>(Set.of(""));
    for (CommandModel.Synchronisation synchronisation : synchronisations) {
      actions.add(synchronisation.action());
    }
    List<TypedModel.Rewards> structures = new ArrayList<>();
    for (RewardsDecl structure : file.rewards()) {
      if (!structure.name().isEmpty()) {
        names.claim("rewards \"" + structure.name() + '"', structure.place());
      }
      List<TypedModel.RewardItem> items = new ArrayList<>();
      for (RewardItemDecl item : structure.items()) {
        items.add(rewardItem(item, actions));
      }
      structures.add(new TypedModel.Rewards(structure.name(), items));
    }
    return structures;
  }

  private TypedModel.RewardItem rewardItem(RewardItemDecl item, Set<String> actions) {
    monitor.check();
    if (item.action() != null && !actions.contains(item.action())) {
      monitor.warn(
          item.place()
              + ": no transition has the action ["
              + item.action()
              + "], so this reward is never earned"
              + Words.suggestion(item.action(), actions));
    }
    return new TypedModel.RewardItem(
        item.action(),
        plain.bind(item.guard(), Type.BOOL, "a reward's guard"),
        plain.bind(item.value(), Type.DOUBLE, "a reward"),
        item.value().place());
  }
}
