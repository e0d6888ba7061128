package dev.fragmc.solver;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** What the user asked of backends. */
public interface SolverSettings {
  /** How long one piece may take. */
  Duration timeout();

  /** How many pieces may be worked on at once. */
  int threads();

  /** The words to put before an external command, such as {@code srun -n1}. Often none. */
  List<String> launcher();

  /** Where the user says that a tool is, by {@code --tool NAME=PATH} or {@code FRAGMC_NAME}. */
  Optional<String> tool(String name);
}
