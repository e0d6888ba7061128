package dev.fragmc.runtime;

import dev.fragmc.internal.runtime.StoredResult;
import dev.fragmc.internal.runtime.file.ResultReader;
import java.nio.file.Path;
import java.util.List;

/** What an analysis found for a model's properties. It is thread-safe. */
public interface Result {
  /**
   * Opens a file that {@link #save} or {@code fragmc check --out} wrote, in this or an earlier
   * release.
   *
   * @throws dev.fragmc.FragmcException if it cannot be read, is damaged, or is of a newer version
   */
  static Result load(Path file) {
    return new StoredResult(ResultReader.load(file));
  }

  /** The names of the parameters, in the order in which a {@link Formula} takes their values. */
  List<String> parameters();

  /** One answer for each property, in order. */
  List<Answer> answers();

  /**
   * The answer for the property with this name or text.
   *
   * @throws dev.fragmc.FragmcException if there is none
   */
  Answer answer(String name);

  /** Writes the result atomically. */
  void save(Path file);
}
