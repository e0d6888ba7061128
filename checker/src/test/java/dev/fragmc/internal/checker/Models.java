package dev.fragmc.internal.checker;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.code.CompiledFormula;
import java.util.List;
import java.util.Map;

/** Models for this module's tests. */
final class Models {
  /** A walk on 0..6 from 3, which steps up with probability p. */
  static final String RUIN =
      "dtmc const double p; formula top = x=6; module m x:[0..6] init 3;"
          + " [] x>0 & x<6 -> p:(x'=x+1) + 1-p:(x'=x-1); [] x=0 | x=6 -> true; endmodule";

  private Models() {}

  /** The chance that the walk ends at 6. */
  static double win(double p) {
    return 1 / (1 + Math.pow((1 - p) / p, 3));
  }

  static Input input(String model, String properties) {
    return new Input(
        new Source("model", model), List.of(new Source("props", properties)), Map.of(), List.of());
  }

  static BuiltModel build(String model, String properties) {
    Monitor monitor = Monitor.silent();
    return new BuiltModel(
        input(model, properties).specification(monitor), BuildOptions.defaults(), monitor);
  }

  static double valueAt(Entry entry, double p) {
    return new CompiledFormula(entry.form().orElseThrow().program()).evaluate(new double[] {p});
  }
}
