package dev.fragmc.internal.language.listed;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Place;

/** The types of model that a file may name and still hold a chain. */
enum ChainKind {
  DTMC,
  CTMC,
  /** A DTMC, if no state has a second choice. */
  MDP;

  /** The kind with a name; any other type is refused. */
  static ChainKind named(String name, Place place) {
    for (ChainKind kind : values()) {
      if (kind.name().equalsIgnoreCase(name)) {
        return kind;
      }
    }
    throw place.error(
        "the model type '"
            + Words.abridged(name, 30)
            + "' is not supported; fragmc reads a DTMC, a CTMC, or an MDP with one choice in each"
            + " state");
  }

  FragmcException secondChoice(int state, Place place) {
    return place.error(
        "state "
            + state
            + " has a second choice"
            + (this == MDP
                ? "; an MDP is supported only if each state has one, which makes it a DTMC"
                : ", which no state of a " + this + " can have"));
  }
}
