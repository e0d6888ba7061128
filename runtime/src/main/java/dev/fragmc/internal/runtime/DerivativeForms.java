package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Derivatives;
import dev.fragmc.internal.algebra.EquationSystem;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.Program;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The formulae of a closed form's derivatives.
 *
 * @param system the formula itself, with the equations that the derivatives share with it
 * @param byParameter the derivative by each parameter that the formula uses, over those equations
 */
public record DerivativeForms(EquationSystem system, Map<String, String> byParameter) {
  public static DerivativeForms of(ClosedForm form) {
    Program program = form.program();
    int[] used = program.usedParameters().stream().toArray();
    List<String> parameters = Arrays.stream(used).mapToObj(program.parameters()::get).toList();
    List<String> names =
        Stream.concat(Stream.of("result"), parameters.stream().map(DerivativeForms::name)).toList();
    List<EquationSystem.Definition> equations =
        EquationWriter.definitions(Derivatives.by(program, used), names);
    int shared = equations.size() - names.size();
    Map<String, String> byParameter = new LinkedHashMap<>();
    for (int i = 0; i < used.length; i++) {
      byParameter.put(parameters.get(i), equations.get(shared + 1 + i).expression());
    }
    return new DerivativeForms(
        new EquationSystem(
            equations.subList(0, shared), equations.get(shared).expression(), 0, true),
        byParameter);
  }

  /** What to call the derivative by a parameter. */
  public static String name(String parameter) {
    return "d result / d " + parameter;
  }
}
