package dev.fragmc.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The running examples of the two run-time papers, against the formulae printed there. */
class PublishedExamplesTest {
  private static Run check(String model, String properties, String point, Object... options) {
    return Run.of(
        Stream.concat(
                Stream.of(
                    "check",
                    Run.model(model),
                    Run.model(properties),
                    "--at",
                    point,
                    "--format",
                    "json"),
                Stream.of(options))
            .toArray());
  }

  /** Asserts partial derivatives of the one property of a run. */
  private static void assertGradient(Run run, Map<String, Double> expected) {
    expected.forEach(
        (name, slope) -> {
          double[] listed = run.numbers(name);
          assertEquals(slope, listed[listed.length - 1], 1e-14, name);
        });
  }

  @ParameterizedTest
  @CsvSource({"0.01,0.9,0.0005", "0.3,0.45,0.2", "0.6,0.1,0.7"})
  void theMessageService(double x, double y, double z) {
    String point = "x=" + x + ",y=" + y + ",z=" + z;
    assertArrayEquals(
        new double[] {
          y * z / (0.85 + 0.15 * z),
          y - y * z,
          1 - x - y,
          1 - x - y + 0.85 * y * (1 - z) + 0.1275 * y * (1 - z) * (1 - z)
        },
        check("messages.pm", "messages.props", point).numbers("value"),
        1e-14);
    // The paper has no derivatives; these are those of its R1.
    double divisor = 0.85 + 0.15 * z;
    assertGradient(
        check("messages.pm", "messages.props", point, "-p", "R1", "--gradient"),
        Map.of("y", z / divisor, "z", 0.85 * y / (divisor * divisor)));
  }

  @ParameterizedTest
  @CsvSource({"0.05,0.3,0.35,0.05,0.01", "0.4,0.9,0.15,0.7,0.25", "0.96,0.5,0.2,0.1,0.3"})
  void theWebShop(double w, double z, double x, double k, double y) {
    String point = "w=" + w + ",z=" + z + ",x=" + x + ",k=" + k + ",y=" + y;
    double equation7 =
        -0.7 * w
            - y
            - 0.144375 * k
            + 1
            + 0.7 * y * w
            - 0.7 * y * x * w
            + 0.144375 * z * k
            + 0.144375 * y * k
            + 0.7 * x * w
            - 0.144375 * y * z * k;
    double equation14 =
        0.7 * x - 0.155625 * y + 0.144375 * z - 0.144375 * y * z - 0.7 * y * x + 0.155625;
    double equation22 =
        0.10548
            - 0.10548 * y
            + (0.0231 - 0.0231 * y) * z
            + (0.165 - 0.165 * y) * (0.7 - 0.7 * z) * (1 - k)
            + (0.165 - 0.165 * y) * (0.3 + 0.7 * z)
            + (0.7 - 0.7 * y) * (1 - x) * (1 - w)
            + (0.7 - 0.7 * y) * x;
    double equation25 =
        0.21734375
            + 0.084 * y * x
            - 0.084 * x
            - 0.21734375 * y
            - 0.02165625 * z
            + 0.02165625 * y * z;
    // R4 and R5 are not published. Beside failure itself, only the file server can be risky here,
    // and the cost is each state's times its expected visits.
    double risk = 1 - equation7 + (w >= 0.95 ? (1 - y) * 0.7 * (1 - x) * (1 - w) : 0);
    double cost =
        (1 - y)
            * (0.375 * 0.01
                + 0.20625 * 0.03
                + 0.144375 * (0.005 + (1 - z) * 0.05)
                + 0.7 * (0.005 + (1 - x) * 0.02));
    assertArrayEquals(
        new double[] {equation7, equation14, equation22, risk, cost, equation25},
        check("web.pm", "web-requirements.props", point).numbers("value"),
        1e-14);
    // Section 7. EvalCommandTest has the numbers that it gives for the first point.
    assertGradient(
        check("web.pm", "web-requirements.props", point, "-p", "R1", "--gradient"),
        Map.of(
            "w", -0.7 + 0.7 * y - 0.7 * y * x + 0.7 * x,
            "z", 0.144375 * k - 0.144375 * y * k,
            "x", -0.7 * y * w + 0.7 * w,
            "k", -0.144375 + 0.144375 * z + 0.144375 * y - 0.144375 * y * z,
            "y", -1 + 0.7 * w - 0.7 * x * w + 0.144375 * k - 0.144375 * z * k));
    assertGradient(
        check("web.pm", "web-requirements.props", point, "-p", "R6", "--gradient"),
        Map.of(
            "x", 0.084 * y - 0.084,
            "z", 0.02165625 * y - 0.02165625,
            "y", 0.084 * x - 0.21734375 + 0.02165625 * z));
  }
}
