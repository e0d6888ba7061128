package dev.fragmc.internal.logic.ltl;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.logic.paths.DerivedChain;
import dev.fragmc.internal.numerics.Components;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * Decides, from the graph alone, whether the paths that stay in a bottom component of a product
 * meet their obligation. Almost all of them do, or almost none.
 *
 * <p>They stay in a bottom component of the model too, where whatever can happen happens again and
 * again. So an until whose goal can never hold there is false, and any other cannot wait for ever.
 * With the first kind struck out, an obligation is met exactly if no finite part of the path breaks
 * it (Esparza, Kretinsky and Sickert 2018).
 */
final class Acceptance {
  private final DerivedChain model;
  private final Obligations obligations;
  private final Formulas formulas;
  private final Circuit circuit;
  private final Components components;
  private final Map<Integer, Bottom> bottoms = new HashMap<>();

  Acceptance(DerivedChain model, Obligations obligations, Circuit circuit) {
    this.model = model;
    this.obligations = obligations;
    this.circuit = circuit;
    formulas = obligations.formulas();
    components = model.chain().matrix().components();
  }

  /** One state of each bottom component that meets its obligation, in a product with the model. */
  BitSet accepting(Product product) {
    BitSet accepting = new BitSet();
    for (int state : product.recurrent()) {
      int obligation = product.obligationOf(state);
      if (obligation <= Obligations.MET
          ? obligation == Obligations.MET
          : bottomOf(product.baseOf(state)).meets(product.baseOf(state), obligation)) {
        accepting.set(state);
      }
    }
    return accepting;
  }

  /** Absorbing states may come in millions, and those of one letter are all alike. */
  private Bottom bottomOf(int state) {
    int index = components.of(state);
    return bottoms.computeIfAbsent(
        components.size(index) == 1 ? ~obligations.letterOf(state) : index,
        key -> new Bottom(components.members(index)));
  }

  /** A bottom component of the model. */
  private final class Bottom {
    private final int[] members;
    private final Map<Integer, Integer> struck = new HashMap<>();
    private final Map<Integer, Boolean> occurring = new HashMap<>();
    private final Map<Long, Boolean> verdicts = new HashMap<>();

    Bottom(int[] members) {
      this.members = members;
    }

    boolean meets(int given, int obligation) {
      int state = members.length == 1 ? members[0] : given;
      return verdicts.computeIfAbsent(
          Obligations.pair(obligation, state),
          key -> {
            int safe =
                obligations.replaced(obligation, formula -> obligations.of(struckOut(formula)));
            return survives(
                new Product(model, obligations, new int[] {state}, start -> safe, true, circuit));
          });
    }

    private int struckOut(int formula) {
      Integer known = struck.get(formula);
      if (known == null) {
        Formulas.Node node = formulas.node(formula);
        boolean waits =
            node.connective() == Formulas.Connective.UNTIL && node.last() == Formulas.UNBOUNDED;
        known =
            waits && !occurs(node.right())
                ? Formulas.FALSE
                : formulas.withOperands(node, this::struckOut);
        struck.put(formula, known);
      }
      return known;
    }

    private boolean occurs(int formula) {
      Boolean known = occurring.get(formula);
      if (known == null) {
        known =
            survives(
                Product.from(
                    model,
                    obligations,
                    members,
                    obligations.of(struckOut(formula)),
                    true,
                    circuit));
        occurring.put(formula, known);
      }
      return known;
    }

    private boolean survives(Product product) {
      return Arrays.stream(product.recurrent())
          .anyMatch(state -> product.obligationOf(state) != Obligations.BROKEN);
    }
  }
}
