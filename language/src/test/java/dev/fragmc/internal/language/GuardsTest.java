package dev.fragmc.internal.language;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.language.explore.StateLayout;
import dev.fragmc.internal.language.explore.StateSpace;
import dev.fragmc.internal.markov.Matrix;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class GuardsTest {
  private static final List<String> RELATIONS = List.of("<", "<=", ">", ">=", "=", "!=");

  /** Variables that share a look-up, one with no bits, and one too wide for a table. */
  private static final String VARIABLES =
      "x:[-2..3] init X; c:[4..4]; y:[0..2] init Y; b:bool init B; z:[0..600] init Z;"
          + " w:[0..99999] init W;";

  private static boolean holds(String relation, int left, int right) {
    return (relation.contains("<") && left < right)
        || (relation.contains(">") && left > right)
        || (relation.equals("!=") ? left != right : relation.contains("=") && left == right);
  }

  /** Each command has a rate of its own, so the sum of the rates shows which are enabled. */
  @Property(seed = "1", tries = 60)
  void theEnabledCommandsAreThoseWhoseGuardsHold(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 300) int commands) {
    Random random = new Random(seed);
    List<String> names = List.of("x", "c", "y", "z", "w", "x+y");
    int x = random.nextInt(6) - 2;
    int y = random.nextInt(3);
    int[] values = {x, 4, y, random.nextInt(601), random.nextInt(100_000), x + y};
    boolean b = random.nextBoolean();
    StringBuilder model =
        new StringBuilder("ctmc module m ")
            .append(
                VARIABLES
                    .replace("X", "" + x)
                    .replace("Y", "" + y)
                    .replace("B", "" + b)
                    .replace("Z", "" + values[3])
                    .replace("W", "" + values[4]))
            .append("[] true -> 1:true;");
    Rational expected = Rational.ONE;
    for (int command = 0; command < commands; command++) {
      int literal = random.nextInt(3);
      boolean enabled = literal == 0 || b == (literal == 1);
      model.append("[] ").append(List.of("true", "b", "!b").get(literal));
      for (int conjunct = random.nextInt(3); conjunct > 0; conjunct--) {
        int variable = random.nextInt(values.length);
        String name = names.get(variable);
        String relation = RELATIONS.get(random.nextInt(RELATIONS.size()));
        int bound = values[variable] + random.nextInt(5) - 2;
        boolean mirrored = random.nextBoolean();
        model
            .append(" & ")
            .append(mirrored ? bound + relation + name : name + relation + " " + bound);
        enabled &=
            mirrored
                ? holds(relation, bound, values[variable])
                : holds(relation, values[variable], bound);
      }
      int rate = 1 + random.nextInt(1_000_000);
      model.append(" -> ").append(rate).append(":true;");
      expected = enabled ? expected.add(Rational.of(rate)) : expected;
    }
    StateSpace space = new Checked(model + " endmodule", "").space;
    assertEquals(
        expected, space.model().circuit().constantAt(space.chain().matrix().weight(0)).value());
  }

  /** More distinct products than are remembered. */
  @Test
  void synchronisedWeightsAreExactProducts() {
    int[] percents = {3, 7, 11, 13, 17, 19, 23, 29};
    StringBuilder model = new StringBuilder("dtmc");
    for (int i = 0; i < percents.length; i++) {
      model.append(
          " module m# x#:bool; [go] true -> (x#?@:@+31)/101:(x#'=true) + 1-(x#?@:@+31)/101:(x#'=false); endmodule"
              .replace("#", "" + i)
              .replace("@", "" + percents[i]));
    }
    StateSpace space = new Checked(model.toString(), "").space;
    Matrix matrix = space.chain().matrix();
    StateLayout layout = space.model().layout();
    assertEquals(1 << 16, matrix.entries());
    for (int s = 0; s < matrix.rows(); s++) {
      for (int e = matrix.start(s); e < matrix.end(s); e++) {
        long numerator = 1;
        for (int i = 0; i < percents.length; i++) {
          int on = percents[i] + (layout.value(space.state(s), i) == 1 ? 0 : 31);
          numerator *= layout.value(space.state(matrix.target(e)), i) == 1 ? on : 101 - on;
        }
        assertEquals(
            Rational.of(
                BigInteger.valueOf(numerator), BigInteger.valueOf(101).pow(percents.length)),
            space.model().circuit().constantAt(matrix.weight(e)).value());
      }
    }
  }
}
