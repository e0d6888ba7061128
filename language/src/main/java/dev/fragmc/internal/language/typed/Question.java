package dev.fragmc.internal.language.typed;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.logic.Query;
import org.jspecify.annotations.Nullable;

/** A property, bound to a query or with the reason why it cannot be. Its name may be empty. */
public record Question(
    String name,
    String text,
    @Nullable Query query,
    boolean truthValued,
    @Nullable FragmcException failure) {}
