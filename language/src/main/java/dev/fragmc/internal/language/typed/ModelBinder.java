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
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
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

  private final ModelFile file;
  private final Names names;
  private final Binder plain;
  private final Monitor monitor;
  private final List<TypedModel.Variable> variables = new ArrayList<>();
  private final List<String> owners = new ArrayList<>();
  private final Map<String, Map<String, Integer>> groupsByModule = new LinkedHashMap<>();
  private int groups;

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
        rules.add(
            rule(
                command,
                module,
                own.computeIfAbsent(
                    module.binder().renamed(command.action()), action -> groups++)));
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
        Map<String, String> outer = Map.copyOf(renaming);
        text.renaming().forEach((from, to) -> renaming.put(from, outer.getOrDefault(to, to)));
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
    names.addVariable(name, new Term.Read(variable.type(), owners.size()), place);
    owners.add(owner);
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

  private CommandModel.Rule rule(CommandDecl command, Instance module, int group) {
    monitor.check();
    Binder binder = module.binder();
    Term guard = binder.structural(command.guard(), Type.BOOL, "a guard");
    List<CommandModel.Branch> branches = new ArrayList<>();
    for (BranchDecl branch : command.branches()) {
      Term weight =
          branch.weight() == null
              ? Term.Value.ONE
              : binder.weight(branch.weight(), file.continuous() ? "a rate" : "a probability");
      List<CommandModel.Assignment> assignments = new ArrayList<>();
      IntOpenHashSet assigned = new IntOpenHashSet();
      for (AssignmentDecl assignment : branch.assignments()) {
        String name = binder.renamed(assignment.variable());
        if (!(names.term(name) instanceof Term.Read read)) {
          throw assignment
              .place()
              .error("unknown variable '" + name + "'" + names.suggestion(name));
        }
        String owner = owners.get(read.variable());
        if (!owner.isEmpty() && !owner.equals(module.name())) {
          throw assignment
              .place()
              .error(
                  "'"
                      + name
                      + "' belongs to the module '"
                      + owner
                      + "', so only that module can update it");
        }
        if (!assigned.add(read.variable())) {
          throw assignment.place().error("'" + name + "' is assigned twice");
        }
        assignments.add(
            new CommandModel.Assignment(
                read.variable(),
                binder.structural(
                    assignment.value(), read.type(), "the new value of '" + name + "'"),
                assignment.place()));
      }
      branches.add(new CommandModel.Branch(weight, assignments, branch.place()));
    }
    return new CommandModel.Rule(group, guard, branches, command.place());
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
        monitor.check();
        if (item.action() != null && !actions.contains(item.action())) {
          monitor.warn(
              item.place()
                  + ": no transition has the action ["
                  + item.action()
                  + "], so this reward is never earned"
                  + Words.suggestion(item.action(), actions));
        }
        items.add(
            new TypedModel.RewardItem(
                item.action(),
                plain.bind(item.guard(), Type.BOOL, "a reward's guard"),
                plain.bind(item.value(), Type.DOUBLE, "a reward"),
                item.value().place()));
      }
      structures.add(new TypedModel.Rewards(structure.name(), items));
    }
    return structures;
  }
}
