package dev.fragmc.internal.language.typed;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.logic.query.Query;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A property, bound to a query or with the reason why it cannot be. Its name may be empty. */
public record Question(
    String name,
    String text,
    @Nullable Query query,
    boolean truthValued,
    List<Listing> listings,
    @Nullable FragmcException failure) {
  /**
   * The query.
   *
   * @throws FragmcException if there is none
   */
  public Query boundQuery() {
    if (query == null) {
      throw requireNonNull(failure);
    }
    return query;
  }
}
