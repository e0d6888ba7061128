package dev.fragmc.internal.runtime;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.PointNeeded;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Query;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A parametric chain on one face of the valid region: without the transitions that vanish there,
 * and with constants for the parameters that the face pins.
 *
 * @param model the chain, with the columns that one query reads
 * @param columns those columns before anything was pinned
 */
record FaceChain(LabelledChain model, Program columns) {

  /**
   * The chain on the face that {@code sample} lies on. A weight is a sum of products of
   * requirements, none negative, so it is 0 at all points of a face or at none.
   *
   * @throws ArithmeticException if a weight divides by zero
   */
  static FaceChain of(LabelledChain whole, Query query, Face face, Point sample, Monitor monitor) {
    Circuit source = whole.circuit();
    Circuit exact = new Circuit(source.parameters(), Rounding.NONE);
    Circuit target = new Circuit(source.parameters(), Rounding.DOUBLE);
    int[] arguments = face.arguments(exact);
    Substitution pinned =
        nodes ->
            new Program(exact, new Program(source, nodes).instantiate(exact, arguments))
                .copyTo(target);
    Substitution ofWeights =
        nodes -> {
          int[] images = pinned.images(nodes);
          List<Constant> values =
              ExactEvaluation.presumed(new Program(source, nodes), sample.exact(), monitor);
          for (int i = 0; i < images.length; i++) {
            images[i] = values.get(i).value().signum() == 0 ? Circuit.ZERO : images[i];
          }
          return images;
        };
    BitSet read = new BitSet();
    Substitution ofColumns =
        nodes -> {
          Arrays.stream(nodes).forEach(read::set);
          return pinned.images(nodes);
        };
    LabelledChain model =
        new Remainder(whole, target, ofWeights.of(whole.chain().matrix().weights()))
            .labelledFor(query, ofColumns, ofColumns);
    if (model.columns().stream().anyMatch(column -> column.outcomes() != null)) {
      throw new PointNeeded("only a point shows which outcomes of a step vanish");
    }
    return new FaceChain(model, new Program(source, read.stream().toArray()));
  }
}
