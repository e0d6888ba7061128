package dev.fragmc.internal.language.jani;

import dev.fragmc.internal.common.Words;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The variables and functions that the model, or one instance of an automaton, declares.
 *
 * @param variables by the name in the file, which for a local one need not be the name it gets
 * @param outer the model's, if this is an automaton's
 */
record Namespace(
    Map<String, Network.Variable> variables,
    Map<String, Json> functions,
    @Nullable Namespace outer) {
  Namespace(@Nullable Namespace outer) {
    this(new HashMap<>(), new HashMap<>(), outer);
  }

  Network.@Nullable Variable variable(String name) {
    Network.Variable own = variables.get(name);
    return own != null || outer == null ? own : outer.variable(name);
  }

  /** The variable that an assignment or a location sets. */
  Network.Variable target(Json reference) {
    if (reference.isObject()) {
      throw reference.unsupported("assignments to parts of arrays and datatypes");
    }
    Network.Variable variable = variable(reference.name());
    if (variable == null) {
      Set<String> known = new HashSet<>(variables.keySet());
      known.addAll(outer == null ? Set.of() : outer.variables.keySet());
      throw reference.error(
          "unknown variable "
              + Json.quoted(reference.name())
              + Words.suggestion(reference.name(), known));
    }
    return variable;
  }

  void declareFunctions(Json owner) {
    for (Json function : owner.all("functions")) {
      Json name = function.only("name", "type", "parameters", "body").get("name");
      if (functions.put(name.name(), function) != null) {
        throw name.error("the function " + Json.quoted(name.name()) + " is defined twice");
      }
    }
  }
}
