package dev.fragmc.internal.markov.lumping;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.PrimeField;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.Matrix;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * A chain under strong bisimulation, which keeps every property at every point, boundary points
 * too.
 *
 * @param blockOf the quotient's state for each original state
 * @param representatives the first original state of each of the quotient's
 */
public record Quotient(Chain chain, int[] blockOf, int[] representatives) {
  /** Lumps a chain, keeping apart the states that differ in one of the columns. */
  public static Quotient of(
      Circuit circuit, Chain chain, List<IntUnaryOperator> columns, Monitor monitor) {
    int[] blockOf =
        Refinement.blocks(
            chain.matrix(),
            signatures(PrimeField.FIRST, circuit, chain, columns),
            () -> signatures(PrimeField.SECOND, circuit, chain, columns),
            monitor);
    int[] representatives = Refinement.representatives(blockOf);
    if (representatives.length == chain.states()) {
      return new Quotient(chain, blockOf, representatives);
    }
    Matrix matrix = chain.matrix();
    Matrix.Builder rows = new Matrix.Builder(circuit, matrix.entriesOf(representatives));
    for (int state : representatives) {
      rows.addRow(matrix, state, blockOf);
      if (chain.isContinuous()) {
        rows.endRow();
      } else {
        rows.endDistribution();
      }
    }
    return new Quotient(new Chain(rows.build(), chain.isContinuous()), blockOf, representatives);
  }

  private static Signatures signatures(
      PrimeField field, Circuit circuit, Chain chain, List<IntUnaryOperator> columns) {
    Signatures signatures =
        new Signatures(field, new long[circuit.size()], new long[chain.states()], null);
    for (int node = 0; node < circuit.size(); node++) {
      signatures.weights()[node] = circuit.fingerprint(node, field);
    }
    for (int c = 0; c < columns.size(); c++) {
      for (int state = 0; state < chain.states(); state++) {
        signatures.addToKey(state, c, field.of(columns.get(c).applyAsInt(state)));
      }
    }
    return signatures;
  }
}
