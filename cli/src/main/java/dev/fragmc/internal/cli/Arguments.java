package dev.fragmc.internal.cli;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.runtime.points.ValueRange;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the values that several options share. */
final class Arguments {
  private Arguments() {}

  /** The pairs of options such as {@code --at p=0.9,q=1/3}, in their order. */
  static Map<String, String> assignments(String option, List<String> lists) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String list : lists) {
      for (String pair : list.split(",", -1)) {
        int equals = pair.indexOf('=');
        if (equals <= 0) {
          String hint =
              pair.strip().matches("\\d+")
                  ? "; decimals take a point, not a comma, and a list is written list:1:2:5"
                  : "";
          throw Failures.input(
              option + ": expected NAME=VALUE but found '" + Words.abridged(pair, 40) + "'" + hint);
        }
        String name = pair.substring(0, equals).strip();
        if (values.put(name, pair.substring(equals + 1).strip().replace('\u2212', '-')) != null) {
          throw Failures.input(option + ": '" + name + "' is given twice");
        }
      }
    }
    return values;
  }

  /** Warns of each range such as 0.1:0.9, whose step of 1 is most likely not what was meant. */
  static void warnOfLongSteps(Map<String, String> values, Monitor monitor) {
    for (Map.Entry<String, String> value : values.entrySet()) {
      if (value.getValue().contains(":")
          && ValueRange.skipsItsEnd(value.getKey(), value.getValue())) {
        monitor.warn(
            value.getKey()
                + "="
                + value.getValue()
                + " has a step of 1, and so only one value; LOW:STEP:HIGH gives another step");
      }
    }
  }

  static Path path(String option, String name) {
    try {
      return Path.of(name);
    } catch (java.nio.file.InvalidPathException e) {
      throw Failures.input(option + ": " + e.getMessage());
    }
  }

  static Duration seconds(String option, double seconds) {
    if (!(seconds > 0 && seconds < 1e9)) {
      throw Failures.input(option + " must be a positive number of seconds");
    }
    return Duration.ofNanos((long) (seconds * 1e9));
  }

  static long atLeast(long least, String option, long value) {
    if (value < least) {
      throw Failures.input(option + " must be at least " + least);
    }
    return value;
  }
}
