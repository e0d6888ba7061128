package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.logic.query.Query;

/**
 * What a {@code filter(print, ...)} asks to see: a query's value in the selected states.
 *
 * @param withZeros whether states whose value is 0 or false are listed too, as by {@code printall}
 */
public record Listing(Query values, Query states, boolean truthValued, boolean withZeros) {}
