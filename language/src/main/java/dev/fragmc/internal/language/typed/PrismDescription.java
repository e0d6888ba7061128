package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Declarations.Definitions;
import dev.fragmc.internal.language.syntax.Declarations.ModelFile;
import java.util.Set;
import java.util.function.Predicate;

/** A model in the PRISM language. */
record PrismDescription(ModelFile file) implements ModelDescription {
  @Override
  public Definitions definitions() {
    return file.definitions();
  }

  @Override
  public Set<String> namesInWeights(Predicate<String> overridden, Monitor monitor) {
    return WeightNames.of(file, overridden, monitor);
  }

  @Override
  public TypedModel bind(Scope scope) {
    return new ModelBinder(file, scope.names()).bind();
  }
}
