package dev.fragmc.internal.abstraction;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.fragmenter.Partitioner;
import dev.fragmc.internal.fragmenter.StartRule;
import dev.fragmc.internal.markov.Problem;
import java.util.Locale;

/**
 * A partitioner with its setting.
 *
 * @param alpha half the most states that a fragment may have; 0 with no partitioner
 */
public record Cut(Method method, int alpha) {
  /** The partitioners that a user can name. */
  public enum Method {
    THRESHOLD,
    STRUCTURAL,
    NONE;

    public String spelling() {
      return name().toLowerCase(Locale.ROOT);
    }

    public static Method named(String spelling) {
      for (Method method : values()) {
        if (method.spelling().equals(spelling)) {
          return method;
        }
      }
      throw Failures.input(
          "there is no partitioner '" + spelling + "'; choose threshold, structural or none");
    }
  }

  /** No fragment but those that are pinned. */
  public static final Cut WHOLE = new Cut(Method.NONE, 0);

  /** The threshold where none is given or searched for. */
  static final int DEFAULT_ALPHA = 5;

  static Cut threshold(int alpha) {
    return new Cut(Method.THRESHOLD, alpha);
  }

  /** Parts of up to about half the problem. A larger one would be the problem over again. */
  static Cut structural(Problem problem) {
    return new Cut(Method.STRUCTURAL, (problem.states() + 3) / 4);
  }

  /** What a piece of this cut keeps for when it is split again: the method, and a threshold. */
  Cut forPiece() {
    return method == Method.THRESHOLD ? this : new Cut(method, DEFAULT_ALPHA);
  }

  /** The same for a fragment, whose parts must be smaller than it is. */
  Cut forFragment(int states) {
    return new Cut(method, Math.max(1, Math.min(forPiece().alpha, states / 2) / 2));
  }

  public Partitioner partitioner(StartRule rule) {
    return switch (method) {
      case THRESHOLD -> Partitioner.threshold(alpha, rule);
      case STRUCTURAL -> Partitioner.structural(alpha);
      case NONE -> Partitioner.none();
    };
  }
}
