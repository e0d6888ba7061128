package dev.fragmc.internal.solvers.external;

import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.solvers.Settings;
import dev.fragmc.solver.Solution;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * All that a tool printed.
 *
 * @param trouble why the run did not end well, or empty
 * @param refused whether the tool itself ended, with an error code
 */
record Transcript(List<String> lines, String trouble, boolean refused) {
  private static final Pattern NOT_FINITE = Pattern.compile("(?i)[-+]?inf(?:inity)?|nan");

  Transcript(List<String> lines, String trouble) {
    this(lines, trouble, false);
  }

  /** Prepares a run's files, and starts it. */
  interface Starter {
    void start(ToolRun run) throws IOException;
  }

  /** Runs a tool to its end. */
  static Transcript of(Settings settings, Starter starter) {
    List<String> lines = new ArrayList<>();
    // A banner or a word from the queue is nothing that the tool said.
    List<String> launchers = new ArrayList<>();
    try (ToolRun run = new ToolRun(settings)) {
      starter.start(run);
      for (Optional<String> line = run.nextLine(); line.isPresent(); line = run.nextLine()) {
        (run.isQueued() ? launchers : lines).add(line.get());
      }
      int code = run.exitCode();
      String words = lastWords(lines.isEmpty() ? launchers : lines);
      return new Transcript(
          lines, code == 0 ? "" : "it exited with code " + code + words, code > 0);
    } catch (IOException e) {
      return new Transcript(lines, "it could not be started: " + e.getMessage());
    } catch (ToolRun.Stalled e) {
      return new Transcript(lines, String.valueOf(e.getMessage()));
    }
  }

  /**
   * The last line that reports an error or, with none, the last line; in brackets, after a space.
   */
  static String lastWords(List<String> lines) {
    String chosen = "";
    boolean error = false;
    for (String line : lines) {
      boolean reportsError = line.toLowerCase(Locale.ROOT).contains("error");
      if (!line.isEmpty() && (reportsError || !error)) {
        chosen = line;
        error = reportsError;
      }
    }
    return chosen.isEmpty()
        ? ""
        : " (" + Words.abridged(chosen.replaceAll("\\p{Cntrl}", " "), 160) + ")";
  }

  /** The first group of a pattern in the first line that has it. */
  Optional<String> find(String pattern) {
    return lines.stream()
        .flatMap(line -> Pattern.compile(pattern).matcher(line).results())
        .map(match -> match.group(1))
        .findFirst();
  }

  /** The results, given what reads one from its line. */
  Solution solution(Function<String, Optional<String>> result, int expected) {
    List<String> results = lines.stream().flatMap(line -> result.apply(line).stream()).toList();
    if (!trouble.isEmpty()) {
      return Solution.failed(trouble);
    }
    for (String answer : results) {
      if (NOT_FINITE.matcher(answer).matches()) {
        return Solution.failed("it answered " + answer + ", but a piece's results are finite");
      }
    }
    return results.size() == expected
        ? Solution.of(results)
        : Solution.failed(
            "its output is unreadable, with "
                + Words.count(results.size(), "result")
                + " for "
                + expected
                + lastWords(lines));
  }
}
