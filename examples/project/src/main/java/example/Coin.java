package example;

import dev.fragmc.checker.Checker;
import dev.fragmc.runtime.Result;
import java.util.Map;

/** How many tosses until a head? Run it with {@code mvn -q compile exec:java}. */
public final class Coin {
  private static final String MODEL =
      """
      dtmc
      const double p;
      module coin
        head : bool;
        [] !head -> p:(head'=true) + 1-p:true;
      endmodule
      """;

  private Coin() {}

  public static void main(String[] arguments) {
    Result result = Checker.ofText(MODEL).property("\"tosses\": T=? [ F head ]").check();
    System.out.println("tosses: " + result.answer("tosses").valueAt(Map.of("p", 0.25)));
  }
}
