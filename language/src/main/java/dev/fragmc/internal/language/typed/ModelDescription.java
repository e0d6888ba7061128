package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Declarations.Definitions;
import dev.fragmc.internal.language.syntax.Declarations.PropertyDecl;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** A model as its format has parsed it, before its constants have values. */
public interface ModelDescription {
  /**
   * The constants, formulas and labels that the model and its properties may use. A double with no
   * value is a parameter.
   */
  Definitions definitions();

  /** The properties that the file itself holds. */
  default List<PropertyDecl> properties() {
    return List.of();
  }

  /**
   * The names on which weights depend, not counting the definitions of those overridden. A constant
   * with neither type nor value is a parameter if it is among them.
   */
  default Set<String> namesInWeights(Predicate<String> overridden, Monitor monitor) {
    return Set.of();
  }

  /**
   * Declares the variables and checks the model. It is called again, with a new scope, whenever a
   * parameter had to be fixed at the point.
   */
  TypedModel bind(Scope scope);
}
