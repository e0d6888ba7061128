package dev.fragmc.internal.solvers.external;

import java.util.List;
import java.util.stream.Collectors;

/**
 * Text for the {@code sh} behind a launcher. Some launchers, such as ssh, have a shell read their
 * arguments again, and others, such as srun, do not. No quoting suits both, so a command travels on
 * standard input, and the launcher sees only {@link #READER}.
 */
final class ShellScripts {
  static final List<String> READER = List.of("sh", "-s");

  private ShellScripts() {}

  /** One word, whatever it holds. Only a leading {@code ~/} is expanded, to the far side's home. */
  static String word(String text) {
    boolean home = text.startsWith("~/");
    return (home ? "\"$HOME\"'" : "'") + text.substring(home ? 1 : 0).replace("'", "'\\''") + "'";
  }

  /** A command that gets {@code input}, which is generated text, as its standard input. */
  static String command(List<String> command, String input) {
    return command.stream().map(ShellScripts::word).collect(Collectors.joining(" ")) + fed(input);
  }

  /** The end of a command's line, which gives it whole lines of generated text to read. */
  static String fed(String input) {
    return input.isEmpty() ? " </dev/null\n" : " <<'FRAGMC_END'\n" + input + "FRAGMC_END\n";
  }
}
