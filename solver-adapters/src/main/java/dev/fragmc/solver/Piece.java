package dev.fragmc.solver;

import java.util.List;

/**
 * A small DTMC to solve from state 0. The states from {@link #states} up are absorbing exits, and
 * one of them is reached with probability 1. Rows sum to 1 for all values of the parameters.
 *
 * <p>The results are the probabilities of the first {@link #askedExits} exits and then, if {@link
 * #asksReward}, the expected reward until any exit.
 */
public interface Piece {
  /** A transition; its probability is an expression over the parameters. */
  record Transition(int target, String probability) {}

  /** The number of states that are not exits. */
  int states();

  int askedExits();

  boolean asksReward();

  /** The generated names of the parameters. */
  List<String> parameters();

  List<Transition> transitions(int state);

  /** The reward for each visit to a state, as an expression. */
  String reward(int state);

  /** The piece in the PRISM language. */
  String prismModel();

  /** A PRISM property for each result. */
  List<String> prismProperties();
}
