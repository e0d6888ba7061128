package dev.fragmc.internal.runtime;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Values for some or all parameters. They are kept as text, and made exact only when need be. A
 * point that is made from another shares the blocks in which they agree, so a small change costs
 * little.
 */
public final class Point {
  /** In place of a name, every parameter that is not named. */
  public static final String OTHERS = "*";

  /** Different decimals of so many digits are different doubles. */
  private static final int DISTINCT_DIGITS = 15;

  private static final int BLOCK = 64;

  /** The values of consecutive parameters, which never change once a point has them. */
  private static final class Block {
    final @Nullable String[] texts;
    final double[] doubles;
    Rational @Nullable [] exact;

    Block(@Nullable String[] texts, double[] doubles) {
      this.texts = texts;
      this.doubles = doubles;
    }

    Rational[] exact() {
      if (exact == null) {
        exact =
            Arrays.stream(texts)
                .map(text -> text == null ? Rational.ZERO : Rational.parse(text))
                .toArray(Rational[]::new);
      }
      return exact;
    }
  }

  private final List<String> parameters;
  private final Block[] blocks;
  private final BitSet open;
  private double @Nullable [] doubles;
  private Rational @Nullable [] exact;

  private Point(List<String> parameters, Block[] blocks, BitSet open) {
    this.parameters = parameters;
    this.blocks = blocks;
    this.open = open;
  }

  /** The point with these decimals or fractions by parameter name, or by {@link #OTHERS}. */
  public static Point of(List<String> parameters, Map<String, String> values) {
    Map<String, Integer> indices = indices(parameters);
    @Nullable String[] texts = new String[parameters.size()];
    String others = values.get(OTHERS);
    if (others != null) {
      // A fault is reported under this name, even if no parameter is left for it.
      of(List.of(OTHERS), new String[] {others});
      Arrays.fill(texts, others);
    }
    values.forEach(
        (name, text) -> {
          if (!name.equals(OTHERS)) {
            texts[indexOf(name, indices)] = text;
          }
        });
    return of(parameters, texts);
  }

  /** The point with these decimals or fractions in the parameters' order; null leaves one open. */
  public static Point of(List<String> parameters, @Nullable String[] texts) {
    Block[] blocks = new Block[(texts.length + BLOCK - 1) / BLOCK];
    BitSet open = new BitSet();
    for (int i = 0; i < texts.length; i++) {
      if (i % BLOCK == 0) {
        int end = Math.min(texts.length, i + BLOCK);
        blocks[i / BLOCK] = new Block(Arrays.copyOfRange(texts, i, end), new double[end - i]);
      }
      String text = texts[i];
      if (text == null) {
        open.set(i);
      } else {
        blocks[i / BLOCK].doubles[i % BLOCK] = nearest(text, parameters.get(i));
      }
    }
    return new Point(parameters, blocks, open);
  }

  private static double nearest(String text, String name) {
    try {
      return isPlain(text) ? Double.parseDouble(text) : Rational.parse(text).doubleValue();
    } catch (NumberFormatException e) {
      throw Failures.input(
          "the value of " + name + " must be a decimal or a fraction, but " + e.getMessage());
    }
  }

  public static Map<String, Integer> indices(List<String> parameters) {
    Map<String, Integer> indices = new HashMap<>();
    for (String name : parameters) {
      indices.put(name, indices.size());
    }
    return indices;
  }

  /** A parameter's index in {@link #indices}, or an error that suggests the nearest name. */
  public static int indexOf(String name, Map<String, Integer> indices) {
    Integer index = indices.get(name);
    if (index == null) {
      String hint = Words.suggestion(name, indices.keySet());
      throw Failures.input(
          "'"
              + Words.abridged(name, 40)
              + "' is not a parameter"
              + (!hint.isEmpty()
                  ? hint
                  : indices.isEmpty()
                      ? "; there are none, but --param makes one of a constant"
                      : "; the parameters are "
                          + Words.some(indices.keySet().stream().sorted().toList())));
    }
    return index;
  }

  /** The error for a value of an int that is no whole number. */
  public static FragmcException notWhole(String name, String text) {
    return Failures.input(
        name + " is an int, so it must be a whole number, not " + Words.abridged(text, 40));
  }

  /** Digits with at most one point, which Java reads as fragmc does. */
  private static boolean isPlain(String text) {
    int digits = 0;
    for (int i = 0; i < text.length(); i++) {
      digits += text.charAt(i) >= '0' && text.charAt(i) <= '9' ? 1 : 0;
    }
    return digits > 0 && digits < 40 && digits + (text.indexOf('.') >= 0 ? 1 : 0) == text.length();
  }

  /** The values in the parameters' order, with 0 for those left open. Do not change them. */
  public double[] doubles() {
    if (doubles == null) {
      doubles =
          blocks.length == 1
              ? blocks[0].doubles
              : joined(new double[parameters.size()], block -> block.doubles);
    }
    return doubles;
  }

  public Rational[] exact() {
    if (exact == null) {
      exact = joined(new Rational[parameters.size()], Block::exact);
    }
    return exact;
  }

  private <A> A joined(A all, Function<Block, A> part) {
    for (int b = 0; b < blocks.length; b++) {
      System.arraycopy(part.apply(blocks[b]), 0, all, b * BLOCK, blocks[b].doubles.length);
    }
    return all;
  }

  /** One of the {@link #doubles()}. */
  public double nearest(int index) {
    return blocks[index / BLOCK].doubles[index % BLOCK];
  }

  /** A parameter's value as it was given, or null. */
  public @Nullable String text(int index) {
    return blocks[index / BLOCK].texts[index % BLOCK];
  }

  /**
   * Whether there are so many parameters that following changes is quicker than reading them all.
   */
  boolean isWide() {
    return blocks.length > 1;
  }

  /**
   * Names each parameter whose text is another than in an earlier point; with none, all of them.
   */
  @SuppressWarnings("ReferenceEquality")
  void changesFrom(@Nullable Point earlier, IntConsumer changed) {
    for (int b = 0; earlier != this && b < blocks.length; b++) {
      if (earlier == null || earlier.blocks[b] != blocks[b]) {
        @Nullable String[] texts = blocks[b].texts;
        for (int i = 0; i < texts.length; i++) {
          if (earlier == null || !Objects.equals(texts[i], earlier.blocks[b].texts[i])) {
            changed.accept(b * BLOCK + i);
          }
        }
      }
    }
  }

  /** Whether a parameter is exactly 0 or 1, and not merely rounds to it. */
  boolean isZeroOrOne(int index) {
    String text = text(index);
    double value = nearest(index);
    if (text == null || (value != 0 && value != 1)) {
      return false;
    }
    return (text.length() <= DISTINCT_DIGITS && isPlain(text))
        || Rational.parse(text).equals(value == 0 ? Rational.ZERO : Rational.ONE);
  }

  /** Whether the point has a value for each of {@code needed}. */
  boolean has(BitSet needed) {
    return !open.intersects(needed);
  }

  /** Fails unless the point has a value for each of {@code needed}. */
  public void require(BitSet needed) {
    if (!has(needed)) {
      throw Failures.input(
          "the point has no value for "
              + Words.some(needed.stream().filter(open::get).mapToObj(parameters::get).toList()));
    }
  }

  /** Some of the values, such as "p=0.5, q=1". */
  public String describe(BitSet which) {
    return Words.some(which.stream().mapToObj(i -> parameters.get(i) + "=" + text(i)).toList());
  }

  /** This point with another value for one parameter. */
  public Point with(int index, String text) {
    return with(new int[] {index}, new String[] {text});
  }

  /**
   * This point with other values for some parameters. In place of a value, null changes nothing.
   */
  @SuppressWarnings("ReferenceEquality")
  public Point with(int[] indices, @Nullable String[] texts) {
    Block[] changed = blocks.clone();
    BitSet stillOpen = open;
    for (int i = 0; i < indices.length; i++) {
      int b = indices[i] / BLOCK;
      int at = indices[i] % BLOCK;
      String text = texts[i];
      if (text == null || text.equals(changed[b].texts[at])) {
        continue;
      }
      if (changed[b] == blocks[b]) {
        changed[b] = new Block(blocks[b].texts.clone(), blocks[b].doubles.clone());
      }
      if (changed[b].texts[at] == null) {
        stillOpen = stillOpen == open ? (BitSet) open.clone() : stillOpen;
        stillOpen.clear(indices[i]);
      }
      changed[b].texts[at] = text;
      changed[b].doubles[at] = nearest(text, parameters.get(indices[i]));
    }
    return new Point(parameters, changed, stillOpen);
  }

  /** A copy of the values as they were given, with null for those left open. */
  public @Nullable String[] texts() {
    return joined(new String[parameters.size()], block -> block.texts);
  }
}
