import dev.fragmc.runtime.Formula;
import dev.fragmc.runtime.Result;
import dev.fragmc.runtime.Tracker;
import java.nio.file.Path;

/**
 * Watches the success rate of a service, and retries more persistently when the requirement on
 * models/retry.pm fails. Arguments: a saved result, then the observed rates.
 */
public final class Monitor {
  private static final double REQUIRED = 0.99;

  /** The configurations, cheapest first: the probability of retrying after a failure. */
  private static final double[] RETRY_SETTINGS = {0.5, 0.9, 0.99};

  private Monitor() {}

  public static void main(String[] arguments) {
    Result result = Result.load(Path.of(arguments[0]));
    Formula formula = result.answer("success").formula().orElseThrow();
    Tracker success = formula.track(new double[result.parameters().size()]);
    int p = result.parameters().indexOf("p");
    int r = result.parameters().indexOf("r");
    double current = RETRY_SETTINGS[0];
    for (int i = 1; i < arguments.length; i++) {
      double observed = Double.parseDouble(arguments[i]);
      success.set(p, observed);
      double chosen = current;
      for (double setting : RETRY_SETTINGS) {
        chosen = setting;
        success.set(r, chosen);
        if (success.value() >= REQUIRED) {
          break;
        }
      }
      String verdict = success.value() >= REQUIRED ? "met" : "NOT met";
      String action = chosen == current ? "keep" : "switch to";
      current = chosen;
      System.out.println(
          "p=" + observed + ": " + action + " r=" + current + ", requirement " + verdict);
    }
  }
}
