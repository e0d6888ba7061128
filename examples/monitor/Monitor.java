import dev.fragmc.runtime.Formula;
import dev.fragmc.runtime.Result;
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
    Formula success = result.answer("success").formula().orElseThrow();
    int p = result.parameters().indexOf("p");
    int r = result.parameters().indexOf("r");
    double[] point = new double[result.parameters().size()];
    double current = RETRY_SETTINGS[0];
    for (int i = 1; i < arguments.length; i++) {
      point[p] = Double.parseDouble(arguments[i]);
      for (double setting : RETRY_SETTINGS) {
        point[r] = setting;
        if (success.evaluate(point) >= REQUIRED) {
          break;
        }
      }
      String verdict = success.evaluate(point) >= REQUIRED ? "met" : "NOT met";
      String action = point[r] == current ? "keep" : "switch to";
      current = point[r];
      System.out.println(
          "p=" + point[p] + ": " + action + " r=" + current + ", requirement " + verdict);
    }
  }
}
