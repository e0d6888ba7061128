package dev.fragmc.internal.numerics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.BitSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class DenseEliminationTest {
  /**
   * A walk that steps down 1,000 times as often as up, from next to the bottom: the gambler's ruin.
   */
  @Property(seed = "1", tries = 20)
  void aRareExitKeepsItsDigits(@ForAll @IntRange(min = 1, max = 40) int states) {
    double[][] matrix = new double[states][states + 2];
    for (int s = 0; s < states; s++) {
      matrix[s][s == 0 ? states : s - 1] = 1;
      matrix[s][s == states - 1 ? states + 1 : s + 1] = 1000;
    }
    assertTrue(DenseElimination.reduce(matrix, states, new BitSet(), work -> {}));
    double truth = 999 / (Math.pow(1000, states + 1) - 1);
    assertEquals(truth, matrix[states - 1][states], 1e-13 * truth);
  }

  @Test
  void aNumberThatCouldUnderflowIsRefused() {
    assertFalse(
        DenseElimination.reduce(new double[][] {{0, 1e-100, 1e100}}, 1, new BitSet(), work -> {}));
  }
}
