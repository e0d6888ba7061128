package dev.fragmc.internal.language;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.Columns;
import dev.fragmc.internal.language.explore.CompiledModel;
import dev.fragmc.internal.logic.model.Column;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Random expressions against an evaluation of their own, in which null is "no value". */
class ExpressionsTest {
  private record Sample<T>(String text, BiFunction<Long, Long, T> value) {}

  private static Sample<Rational> number(Random random, int depth) {
    if (depth == 0) {
      long constant = random.nextInt(3);
      return switch (random.nextInt(3)) {
        case 0 -> new Sample<>("x", (x, y) -> Rational.of(x));
        case 1 -> new Sample<>("y", (x, y) -> Rational.of(y));
        default -> new Sample<>(Long.toString(constant), (x, y) -> Rational.of(constant));
      };
    }
    Sample<Rational> a = number(random, random.nextInt(depth));
    Sample<Rational> b = number(random, random.nextInt(depth));
    return switch (random.nextInt(7)) {
      case 0 -> strict("(%s+%s)", a, b, Rational::add);
      case 1 -> strict("(%s-%s)", a, b, Rational::subtract);
      case 2 -> strict("(%s*%s)", a, b, Rational::multiply);
      case 3 ->
          strict(
              "floor(min(%s,%s))",
              a, b, (u, v) -> Rational.of((u.compareTo(v) < 0 ? u : v).floor()));
      case 4 -> conditional(truth(random, depth - 1), a, b);
      default -> strict("(%s/%s)", a, b, (u, v) -> v.signum() == 0 ? null : u.divide(v));
    };
  }

  private static Sample<Boolean> truth(Random random, int depth) {
    if (depth == 0 || random.nextInt(4) == 0) {
      Sample<Rational> a = number(random, depth);
      Sample<Rational> b = number(random, random.nextInt(2));
      return random.nextBoolean()
          ? strict("(%s=%s)", a, b, Rational::equals)
          : strict("(%s<%s)", a, b, (u, v) -> u.compareTo(v) < 0);
    }
    Sample<Boolean> a = truth(random, depth - 1);
    Sample<Boolean> b = truth(random, depth - 1);
    return switch (random.nextInt(5)) {
      case 0 -> strict("exactlyOneOf(%s,%s)", a, b, (u, v) -> u ^ v);
      case 1 -> kleene("(%s=>%s)", a, false, b, true);
      case 2 -> kleene("(%s|%s)", a, true, b, true);
      default -> kleene("(%s&%s)", a, false, b, false);
    };
  }

  private static <T, R> Sample<R> strict(
      String format, Sample<T> a, Sample<T> b, BiFunction<T, T, R> operator) {
    return new Sample<>(
        format.formatted(a.text(), b.text()),
        (x, y) -> {
          T u = a.value().apply(x, y);
          T v = b.value().apply(x, y);
          return u == null || v == null ? null : operator.apply(u, v);
        });
  }

  /** It is {@code result} if {@code a} is {@code decisive}, or {@code b} is {@code result}. */
  private static Sample<Boolean> kleene(
      String format, Sample<Boolean> a, boolean decisive, Sample<Boolean> b, boolean result) {
    Sample<Boolean> otherwise = strict(format, a, b, (u, v) -> !result);
    return new Sample<>(
        otherwise.text(),
        (x, y) ->
            Objects.equals(a.value().apply(x, y), decisive)
                    || Objects.equals(b.value().apply(x, y), result)
                ? Boolean.valueOf(result)
                : otherwise.value().apply(x, y));
  }

  private static Sample<Rational> conditional(
      Sample<Boolean> test, Sample<Rational> a, Sample<Rational> b) {
    return new Sample<>(
        "(%s?%s:%s)".formatted(test.text(), a.text(), b.text()),
        (x, y) -> {
          Boolean holds = test.value().apply(x, y);
          return holds == null ? null : (holds ? a : b).value().apply(x, y);
        });
  }

  private static void assertColumn(String text, BiFunction<Long, Long, Rational> expected) {
    Checked checked =
        new Checked("dtmc module m x:[-1..2]; y:[0..2]; endmodule init true endinit", text);
    Column column =
        new Columns(checked.space, Monitor.silent()).of(checked.specification.observables().get(0));
    CompiledModel model = checked.space.model();
    assertEquals(12, checked.space.states().size());
    for (int s = 0; s < 12; s++) {
      long[] state = checked.space.state(s);
      assertEquals(
          expected.apply(model.layout().value(state, 0), model.layout().value(state, 1)),
          column.at(s) == Column.UNDEFINED
              ? null
              : model.circuit().constantAt(column.at(s)).value(),
          text + " in " + model.layout().describe(state));
    }
  }

  @Property(seed = "1", tries = 400)
  void aConditionHasAValueWhereverItsDefinedPartsDecideIt(@ForAll long seed) {
    Sample<Boolean> sample = truth(new Random(seed), 3);
    assertColumn(
        sample.text(),
        sample.value().andThen(holds -> holds == null ? null : Rational.of(holds ? 1 : 0)));
  }

  @Property(seed = "2", tries = 400)
  void aNumberIsExact(@ForAll long seed) {
    Sample<Rational> sample = number(new Random(seed), 4);
    assertColumn(sample.text(), sample.value());
  }
}
