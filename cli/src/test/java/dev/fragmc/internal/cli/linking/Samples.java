package dev.fragmc.internal.cli.linking;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** Lambdas and method references of every shape, each giving a value that is known by hand. */
public final class Samples implements Supplier<String> {
  private final int secret = Integer.parseInt("40");

  private interface Greeter {
    private String name() {
      return "inner";
    }

    default Supplier<String> greeting() {
      return () -> "hello " + name();
    }
  }

  private record Point(long x, double y) implements Greeter {}

  /** A component of every type. */
  public record Mixed(
      boolean z,
      byte b,
      short s,
      char c,
      int i,
      long j,
      float f,
      double d,
      String text,
      int[] array) {}

  /** No component. */
  public record Empty() {}

  private int plus(int more) {
    return secret + more;
  }

  private static Runnable stateless() {
    return () -> {};
  }

  @Override
  @SuppressWarnings("unchecked")
  public String get() {
    long wide = 1L << secret;
    double half = secret / 80.0;
    char letter = (char) ('9' + secret);
    List<Object> seen = new ArrayList<>();
    Consumer<Object> dropsResult = seen::add;
    DoubleBinaryOperator captures = (a, b) -> wide * half + letter + a - b;
    dropsResult.accept((long) captures.applyAsDouble(3, 1));
    Function<Integer, Integer> boxes = this::plus;
    seen.add(boxes.apply(2));
    BiFunction<Long, Double, Point> constructs = Point::new;
    Point point = constructs.apply(7L, 0.5);
    ToDoubleFunction<Point> unbound = Point::y;
    seen.add(unbound.applyAsDouble(point));
    seen.add(point.greeting().get());
    LongConsumer dropsWide = Math::abs;
    dropsWide.accept(-1);
    IntPredicate boxesArgument = ((Predicate<Integer>) n -> n == 5)::test;
    seen.add(boxesArgument.test(5));
    ToIntFunction<String> unboxes = Integer::valueOf;
    seen.add(unboxes.applyAsInt("12"));
    ToLongFunction<String> widens = String::length;
    seen.add(widens.applyAsLong("abc"));
    IntFunction<IntUnaryOperator> nested = a -> b -> a * b + secret;
    seen.add(nested.apply(2).applyAsInt(3));
    Supplier<String> marked = (Supplier<String> & Serializable) () -> "marked";
    seen.add(marked.get() + (marked instanceof Serializable));
    seen.add(stateless() == stateless());
    try {
      ((Function<Object, ?>) (Function<?, ?>) boxes).apply("no number");
    } catch (ClassCastException e) {
      seen.add("refused");
    }
    seen.add(
        Stream.of(captures, boxes, constructs, widens).map(f -> f.getClass().isHidden()).toList());
    return seen.toString();
  }
}
