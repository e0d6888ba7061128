import dev.fragmc.checker.Checker;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Times a check in a JVM that has already done it, for benchmark.py. Nothing is kept between runs
 * but loaded and compiled code. Arguments: a model, a property, and NAME=VALUE for each constant.
 */
public final class WarmRun {
  private static final int MAX_RUNS = 60;
  private static final long MAX_NANOS = 4_000_000_000L;

  private WarmRun() {}

  public static void main(String[] arguments) {
    long[] nanos = new long[MAX_RUNS];
    int runs = 0;
    for (long first = System.nanoTime(); runs < MAX_RUNS; runs++) {
      if (runs >= 2 && System.nanoTime() - first > MAX_NANOS) {
        break;
      }
      long start = System.nanoTime();
      Checker checker = Checker.of(Path.of(arguments[0])).property(arguments[1]);
      for (int i = 2; i < arguments.length; i++) {
        checker.constant(arguments[i].split("=")[0], arguments[i].split("=")[1]);
      }
      checker.check().answers().get(0).error().ifPresent(System.err::println);
      nanos[runs] = System.nanoTime() - start;
    }
    // The median of the later half.
    Arrays.sort(nanos, runs / 2, runs);
    System.out.println("warm: " + nanos[(runs / 2 + runs) / 2] / 1e9);
  }
}
