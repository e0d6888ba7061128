package dev.fragmc.internal.numerics.linear;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Op;
import dev.fragmc.internal.algebra.Rational;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Taylor models enclose what exact arithmetic gives. */
class TaylorModelTest {
  @Property(seed = "1", tries = 300)
  void aRandomExpressionIsEnclosed(@ForAll long seed) {
    Random random = new Random(seed);
    double t = random.nextBoolean() ? 1 - 2 * random.nextInt(2) : 2 * random.nextDouble() - 1;
    double centre = 4 * random.nextDouble() - 2;
    double radius = Math.pow(10, -random.nextInt(18));
    Rational constant = Rational.of(1 + random.nextInt(20), 7);
    List<TaylorModel> models =
        new ArrayList<>(
            List.of(TaylorModel.of(centre, radius), TaylorModel.of(Constant.of(constant))));
    Rational x =
        Rational.ofBinary(radius).multiply(Rational.ofBinary(t)).add(Rational.ofBinary(centre));
    List<Rational> values = new ArrayList<>(List.of(x, constant));
    for (int step = 0; step < 10; step++) {
      Op op = Op.values()[random.nextInt(4)];
      int left = models.size() - 1 - random.nextInt(2);
      int right = random.nextInt(models.size());
      if (op == Op.DIVIDE && values.get(right).signum() == 0) {
        assertFalse(models.get(left).apply(op, models.get(right)).isBounded());
        return;
      }
      TaylorModel model = models.get(left).apply(op, models.get(right));
      Rational value = op.apply(values.get(left), values.get(right));
      if (model.isBounded()) {
        Rational polynomial = Rational.ZERO;
        for (int k = model.degree(); k >= 0; k--) {
          polynomial =
              polynomial
                  .multiply(Rational.ofBinary(t))
                  .add(Rational.ofBinary(model.coefficient(k)));
        }
        assertTrue(
            value.subtract(polynomial).abs().compareTo(Rational.ofBinary(model.remainder())) <= 0);
      }
      models.add(model);
      values.add(value);
    }
  }

  @Test
  void theRemainderOfAGeometricSeriesIsItsTail() {
    TaylorModel model = TaylorModel.of(1).apply(Op.DIVIDE, TaylorModel.of(1, -0.5));
    assertEquals(Math.pow(0.5, TaylorModel.MAX_DEGREE), model.remainder(), 1e-12);
  }
}
