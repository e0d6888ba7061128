package dev.fragmc.internal.language.jani;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Expr;
import dev.fragmc.internal.language.syntax.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Reads the locations and edges of one instance of an automaton. */
final class AutomatonReader {
  private final Json json;
  private final Namespace names;
  private final Expressions expressions;
  private final Set<String> actions;
  private final boolean continuous;
  private final Map<String, Integer> locations = new HashMap<>();

  AutomatonReader(
      Json json,
      Namespace names,
      Expressions expressions,
      Set<String> actions,
      boolean continuous) {
    this.json = json;
    this.names = names;
    this.expressions = expressions;
    this.actions = actions;
    this.continuous = continuous;
    for (Json location : json.some("locations")) {
      if (location.find("time-progress") != null) {
        throw location.get("time-progress").unsupported("time-progress conditions");
      }
      Json name = location.only("name", "transient-values").get("name");
      if (locations.put(name.name(), locations.size()) != null) {
        throw name.error("the location " + Json.quoted(name.name()) + " is defined twice");
      }
    }
  }

  int locationCount() {
    return locations.size();
  }

  int[] initialLocations() {
    return json.some("initial-locations").stream().mapToInt(this::location).distinct().toArray();
  }

  private int location(Json name) {
    Integer number = locations.get(name.name());
    if (number == null) {
      throw name.error(
          "unknown location "
              + Json.quoted(name.name())
              + Words.suggestion(name.name(), locations.keySet()));
    }
    return number;
  }

  static String action(Json name, Set<String> declared) {
    if (!declared.contains(name.name())) {
      throw name.error(
          "the action "
              + Json.quoted(name.name())
              + " is not among the model's \"actions\""
              + Words.suggestion(name.name(), declared));
    }
    return name.name();
  }

  /** For each transient variable that some location sets, its value in each of those. */
  Map<String, SortedMap<Integer, Expr>> transientValues() {
    Map<String, SortedMap<Integer, Expr>> values = new LinkedHashMap<>();
    for (Json location : json.some("locations")) {
      for (Json setting : location.all("transient-values")) {
        Json reference = setting.only("ref", "value").get("ref");
        Network.Variable variable = names.target(reference);
        if (!variable.isTransient()) {
          throw reference.error(
              Json.quoted(reference.name()) + " is not transient, so a location cannot set it");
        }
        Expr value = expressions.of(setting.get("value"), names, variable.type());
        if (values
                .computeIfAbsent(variable.name(), key -> new TreeMap<>())
                .put(location(location.get("name")), value)
            != null) {
          throw reference.error("the location sets " + Json.quoted(reference.name()) + " twice");
        }
      }
    }
    return values;
  }

  List<Network.Edge> edges() {
    List<Network.Edge> edges = new ArrayList<>();
    for (Json edge : json.get("edges").list()) {
      edges.add(edge(edge));
    }
    return edges;
  }

  /** The expression that JANI wraps in an object of its own, if the member is there. */
  static @Nullable Json wrapped(Json owner, String key) {
    Json wrapper = owner.find(key);
    return wrapper == null ? null : wrapper.only("exp").get("exp");
  }

  private Network.Edge edge(Json edge) {
    if (edge.find("priority") != null) {
      throw edge.get("priority").unsupported("priorities of edges");
    }
    edge.only("location", "action", "rate", "guard", "destinations", "assignments");
    Json rate = wrapped(edge, "rate");
    if (rate == null && continuous) {
      throw edge.error("an edge of a CTMC needs a \"rate\"");
    }
    if (rate != null && !continuous) {
      throw rate.unsupported("weights (\"rate\") on the edges of a DTMC");
    }
    List<Json> written = edge.some("destinations");
    boolean sure =
        rate != null && written.size() == 1 && isOne(wrapped(written.get(0), "probability"));
    boolean split =
        rate != null && written.stream().allMatch(destination -> isShareOf(rate, destination));
    List<Network.Destination> destinations = new ArrayList<>();
    for (Json destination : written) {
      Json probability =
          wrapped(destination.only("location", "probability", "assignments"), "probability");
      Json weight = sure ? rate : split ? requireNonNull(probability).get("left") : probability;
      List<Network.Assignment> assignments = new ArrayList<>();
      // Storm writes those that all destinations share on the edge.
      for (Json owner : List.of(edge, destination)) {
        for (Json assignment : owner.all("assignments")) {
          assignments.add(assignment(assignment));
        }
      }
      destinations.add(
          new Network.Destination(
              location(destination.get("location")),
              weight == null
                  ? Expressions.whole(1, destination.place())
                  : expressions.of(weight, names, Type.DOUBLE),
              assignments,
              (weight == null ? destination : weight).place()));
    }
    Json action = edge.find("action");
    Json guard = wrapped(edge, "guard");
    return new Network.Edge(
        location(edge.get("location")),
        action == null ? "" : action(action, actions),
        rate == null || sure || split ? null : expressions.of(rate, names, Type.DOUBLE),
        guard == null
            ? Expressions.truth(true, edge.place())
            : expressions.of(guard, names, Type.BOOL),
        destinations,
        edge.place());
  }

  private static boolean isOne(@Nullable Json probability) {
    return probability == null
        || (probability.isNumber() && probability.number().equals(Rational.ONE));
  }

  /**
   * Converters write the rates a and b as a+b, with a/(a+b) and b/(a+b). Undoing that spares a
   * division.
   */
  private static boolean isShareOf(Json rate, Json destination) {
    Json probability = wrapped(destination, "probability");
    return probability != null
        && rate.operator().equals("+")
        && probability.operator().equals("/")
        && probability.get("right").isWrittenAs(rate);
  }

  private Network.Assignment assignment(Json assignment) {
    Network.Variable variable = names.target(assignment.only("ref", "value", "index").get("ref"));
    Json index = assignment.find("index");
    if (index != null && (!index.number().isWhole() || index.number().bits() >= Integer.SIZE)) {
      throw index.error("an index must be a 32-bit integer");
    }
    return new Network.Assignment(
        variable,
        expressions.of(
            assignment.get("value"), names, variable.type(), Expressions.Moment.DURING_STEP),
        index == null ? 0 : index.number().numerator().intValue(),
        assignment.place());
  }
}
