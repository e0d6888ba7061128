package dev.fragmc.internal.language.jani;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Declarations.Abbreviation;
import dev.fragmc.internal.language.syntax.Declarations.ConstantDecl;
import dev.fragmc.internal.language.syntax.Declarations.Definitions;
import dev.fragmc.internal.language.syntax.Declarations.PropertyDecl;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.ModelDescription;
import dev.fragmc.internal.language.typed.Scope;
import dev.fragmc.internal.language.typed.TypedModel;
import dev.fragmc.internal.logic.query.Operator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A JANI file. Its transient variables become formulas and, if Boolean, labels too. */
public final class JaniFile implements ModelDescription {
  private final Json root;
  private final Monitor monitor;
  private final Expressions expressions;
  private final Namespace globals = new Namespace(null);
  private final Set<String> actions = new HashSet<>();
  private final Network network;
  private final Definitions definitions =
      new Definitions(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
  private final Map<String, TransientValues> transients = new LinkedHashMap<>();
  private final Map<String, Expr.Name> standIns = new LinkedHashMap<>();
  // How many constants and variables want each name; one that was made up counts as well.
  private final Map<String, Integer> claims = new HashMap<>();

  /** Reads a file, to a bounded depth of recursion. */
  public JaniFile(Source source, Monitor monitor) {
    this.monitor = monitor;
    root = JsonReader.read(source, monitor);
    expressions = new Expressions(monitor);
    network =
        new Network(
            isContinuous(root),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            root.place());
    for (Json action : root.all("actions")) {
      actions.add(action.only("name").get("name").name());
    }
    globals.declareFunctions(root);
    Json system = root.get("system").only("elements", "syncs");
    List<Json> elements = system.some("elements");
    List<Json> automata = automata(elements);
    root.all("constants").forEach(this::claim);
    root.all("variables").forEach(this::claim);
    automata.forEach(automaton -> automaton.all("variables").forEach(this::claim));
    root.all("constants").forEach(this::constant);
    root.all("variables")
        .forEach(variable -> variable(variable, variable.get("name").name(), globals));
    restrict(root, globals);
    List<Namespace> locals = new ArrayList<>();
    for (int i = 0; i < elements.size(); i++) {
      locals.add(instance(elements.get(i), automata.get(i)));
    }
    system.all("syncs").forEach(sync -> sync(sync, elements.size()));
    // Converters write properties about local variables, which is clear where the name is unique.
    for (Namespace local : locals) {
      local
          .variables()
          .values()
          .forEach(variable -> globals.variables().put(variable.name(), variable));
    }
    defineTransients();
  }

  private static boolean isContinuous(Json root) {
    if (!root.isObject() || root.find("jani-version") == null) {
      throw root.error(
          "this is no JANI model, which is an object with the member \"jani-version\"");
    }
    if (!root.get("jani-version").number().equals(Rational.ONE)) {
      throw root.get("jani-version").unsupported("versions of JANI other than 1");
    }
    Json type = root.get("type");
    if (!type.text().equals("dtmc") && !type.text().equals("ctmc")) {
      throw Failures.unsupported(
          type.error(
                  "fragmc checks the types \"dtmc\" and \"ctmc\", and this model's is "
                      + Json.quoted(type.text()))
              .getMessage());
    }
    root.only(
        "jani-version",
        "name",
        "metadata",
        "type",
        "features",
        "actions",
        "constants",
        "variables",
        "functions",
        "datatypes",
        "restrict-initial",
        "properties",
        "automata",
        "system");
    return type.text().equals("ctmc");
  }

  /** The automaton of each element of the system. */
  private List<Json> automata(List<Json> elements) {
    Map<String, Json> byName = new HashMap<>();
    for (Json automaton : root.some("automata")) {
      Json name =
          automaton
              .only(
                  "name",
                  "variables",
                  "functions",
                  "restrict-initial",
                  "locations",
                  "initial-locations",
                  "edges")
              .get("name");
      if (byName.put(name.name(), automaton) != null) {
        throw name.error("the automaton " + Json.quoted(name.name()) + " is defined twice");
      }
    }
    List<Json> automata = new ArrayList<>();
    for (Json element : elements) {
      Json name = element.only("automaton", "input-enable").get("automaton");
      Json automaton = byName.get(name.name());
      if (automaton == null) {
        throw name.error(
            "unknown automaton "
                + Json.quoted(name.name())
                + Words.suggestion(name.name(), byName.keySet()));
      }
      automata.add(automaton);
    }
    return automata;
  }

  private void claim(Json declaration) {
    monitor.check();
    claims.merge(declaration.get("name").name(), 1, Integer::sum);
  }

  /** The name, or else the first of name_2, name_3 and so on that nothing has. */
  private String unused(String wanted) {
    String name = wanted;
    while (claims.putIfAbsent(name, 1) != null) {
      name = wanted + "_" + claims.merge(wanted, 1, Integer::sum);
    }
    return name;
  }

  private void constant(Json json) {
    Json name = json.only("name", "type", "value").get("name");
    Network.Domain domain = expressions.domain(json.get("type"), globals);
    Json value = json.find("value");
    Expr meaning = value == null ? null : expressions.of(value, globals, domain.type());
    if (meaning == null && domain.type() == Type.DOUBLE && !ParameterNames.isPlain(name.name())) {
      Expr.Name plain = new Expr.Name(unused(ParameterNames.plain(name.name())), name.place());
      definitions.constants().add(new ConstantDecl(plain.name(), Type.DOUBLE, null, name.place()));
      standIns.put(name.name(), plain);
      meaning = plain;
    }
    definitions
        .constants()
        .add(new ConstantDecl(name.name(), domain.type(), meaning, name.place()));
    Expr self = new Expr.Name(name.name(), name.place());
    if (domain.low() != null) {
      network
          .ranges()
          .add(
              new Network.Demand(
                  Expressions.call(Operator.AT_LEAST, domain.low().place(), self, domain.low()),
                  "the value of " + Json.quoted(name.name()) + " is below its lower bound"));
    }
    if (domain.high() != null) {
      network
          .ranges()
          .add(
              new Network.Demand(
                  Expressions.call(Operator.AT_MOST, domain.high().place(), self, domain.high()),
                  "the value of " + Json.quoted(name.name()) + " is above its upper bound"));
    }
  }

  private void variable(Json json, String unique, Namespace names) {
    Json name = json.only("name", "type", "transient", "initial-value").get("name");
    Network.Domain domain = expressions.domain(json.get("type"), names);
    boolean isTransient = json.flag("transient");
    Json start = isTransient ? json.get("initial-value") : json.find("initial-value");
    Network.Variable variable =
        new Network.Variable(
            unique,
            domain,
            start == null ? null : expressions.of(start, names, domain.type()),
            isTransient,
            name.place());
    if (names.variables().put(name.name(), variable) != null) {
      throw name.error("the variable " + Json.quoted(name.name()) + " is defined twice");
    }
    network.variables().add(variable);
    if (isTransient) {
      transients.put(unique, new TransientValues(variable));
    }
  }

  private void restrict(Json owner, Namespace names) {
    Json restriction = AutomatonReader.wrapped(owner, "restrict-initial");
    if (restriction != null) {
      network.restrictions().add(expressions.of(restriction, names, Type.BOOL));
    }
  }

  private Namespace instance(Json element, Json automaton) {
    String prefix = automaton.get("name").name() + "_";
    Namespace names = new Namespace(globals);
    names.declareFunctions(automaton);
    AutomatonReader reader =
        new AutomatonReader(automaton, names, expressions, actions, network.continuous());
    Network.Variable location =
        location(reader, prefix, automaton.get("initial-locations").place());
    for (Json variable : automaton.all("variables")) {
      String name = variable.get("name").name();
      variable(variable, claims.getOrDefault(name, 0) == 1 ? name : unused(prefix + name), names);
    }
    restrict(automaton, names);
    reader
        .transientValues()
        .forEach((name, values) -> requireNonNull(transients.get(name)).add(location, values));
    Set<String> enabled = new LinkedHashSet<>();
    element
        .all("input-enable")
        .forEach(action -> enabled.add(AutomatonReader.action(action, actions)));
    network
        .automata()
        .add(new Network.Automaton(location, reader.edges(), enabled, element.place()));
    return names;
  }

  private Network.@Nullable Variable location(AutomatonReader reader, String prefix, Place place) {
    int[] initial = reader.initialLocations();
    if (reader.locationCount() == 1) {
      return null;
    }
    Network.Variable location =
        new Network.Variable(
            unused(prefix + "location"),
            new Network.Domain(
                Type.INT,
                Expressions.whole(0, place),
                Expressions.whole(reader.locationCount() - 1, place)),
            initial.length == 1 ? Expressions.whole(initial[0], place) : null,
            false,
            place);
    network.variables().add(location);
    if (initial.length > 1) {
      Expr here = new Expr.Name(location.name(), place);
      network
          .restrictions()
          .add(
              Expressions.call(
                  Operator.OR,
                  place,
                  Arrays.stream(initial)
                      .mapToObj(
                          number ->
                              Expressions.call(
                                  Operator.EQUAL, place, here, Expressions.whole(number, place)))
                      .toArray(Expr[]::new)));
    }
    return location;
  }

  private void sync(Json json, int elements) {
    monitor.check();
    Json vector = json.only("synchronise", "result").get("synchronise");
    List<Json> entries = vector.list();
    if (entries.size() != elements) {
      throw vector.error(
          "the system has "
              + Words.count(elements, "element")
              + ", and this vector "
              + entries.size());
    }
    SortedMap<Integer, String> taking = new TreeMap<>();
    for (int i = 0; i < elements; i++) {
      if (!entries.get(i).isNull()) {
        taking.put(i, AutomatonReader.action(entries.get(i), actions));
      }
    }
    if (taking.isEmpty()) {
      throw vector.error("a synchronisation vector needs at least one action");
    }
    Json result = json.find("result");
    network
        .syncs()
        .add(new Network.Sync(taking, result == null ? "" : result.name(), vector.place()));
  }

  private void defineTransients() {
    for (Network.Variable variable : network.variables()) {
      if (variable.isTransient()) {
        String name = variable.name();
        TransientValues values = requireNonNull(transients.get(name));
        values.uniqueness().ifPresent(network.invariants()::add);
        definitions.formulas().add(new Abbreviation(name, values.inState(), variable.place()));
        if (variable.type() == Type.BOOL && !name.equals("init") && !name.equals("deadlock")) {
          definitions
              .labels()
              .add(new Abbreviation(name, new Expr.Name(name, variable.place()), variable.place()));
        }
      }
    }
  }

  @Override
  public Definitions definitions() {
    return definitions;
  }

  @Override
  public List<PropertyDecl> properties() {
    PropertyReader reader = new PropertyReader(expressions, globals, network.continuous());
    return root.all("properties").stream().map(reader::read).toList();
  }

  @Override
  public TypedModel bind(Scope scope) {
    ParameterNames.check(standIns, scope);
    return new NetworkBinder(network, scope).bind();
  }
}
