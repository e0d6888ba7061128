package dev.fragmc.internal.runtime;

import static java.util.Objects.requireNonNull;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates one property on columns of doubles, each of which stands for its shortest decimal. A
 * {@link Screen} answers the plain rows, and a {@link PointReader} all others. Not thread-safe.
 */
public final class ColumnReader {
  /** What is given for each row. */
  public enum Output {
    /** The number, or 1 and 0 for true and false. */
    VALUE,
    ERROR_BOUND,
    /** A number for each parameter. */
    GRADIENT
  }

  /**
   * Points that differ in some parameters.
   *
   * @param fixed the values of the others, as for {@link Point#of(List, Map)}
   * @param cells one column after another
   */
  public record Table(
      Map<String, String> fixed, List<String> names, int rows, DoubleBuffer cells) {}

  /** Hears of a row that has no number. Unless it throws, the row gets NaN. */
  public interface Faults {
    /** It is {@code invalid} if the point is to blame, and not the question or a limit. */
    void at(int row, FragmcException failure, boolean invalid);
  }

  private final Document document;
  private final Entry entry;
  private final Monitor monitor;
  private final PointReader reader;
  private final BitSet needed;
  private final boolean screens;
  private @Nullable Screen screen;
  private boolean warnedOfRange;

  public ColumnReader(StoredAnswer answer, PointReader.Precision precision, Monitor monitor) {
    this.monitor = monitor;
    document = answer.document();
    entry = answer.entry();
    if (entry.finding() instanceof Entry.Failed failed) {
      throw failed.failure();
    }
    reader = new PointReader(document, precision, answer.numerics(), monitor);
    needed = (BitSet) reader.region().parameters().clone();
    entry.form().ifPresent(form -> needed.or(form.program().usedParameters()));
    screens =
        precision == PointReader.Precision.FAST
            && entry.form().isPresent()
            && entry.truthValued() == (entry.comparison() != null);
  }

  /** The numbers of one row after another. */
  public double[] read(Table table, Output output, Faults faults) {
    for (String name :
        Stream.concat(table.fixed().keySet().stream(), table.names().stream()).toList()) {
      Optional<String> whyFixed = document.origin().whyFixed(name);
      if (whyFixed.isPresent()) {
        throw Failures.input(whyFixed.get());
      }
    }
    Map<String, Integer> known = Point.indices(document.parameters());
    int[] indices = table.names().stream().mapToInt(name -> Point.indexOf(name, known)).toArray();
    String[] texts = new String[indices.length];
    Arrays.fill(texts, "0");
    Point base = Point.of(document.parameters(), table.fixed()).with(indices, texts);
    base.require(needed);
    document.requireWhole(base);

    int width = output == Output.GRADIENT ? known.size() : 1;
    double[] numbers = new double[Math.multiplyExact(table.rows(), width)];
    Arrays.fill(numbers, Double.NaN);
    if (screens
        && output == Output.VALUE
        && Arrays.stream(indices).noneMatch(document::isInteger)) {
      screen(table, base, indices, numbers);
    }
    for (int row = 0; row < table.rows(); row++) {
      if (output != Output.VALUE || Double.isNaN(numbers[row])) {
        monitor.check();
        // The kind of failure for which, at this stage, the point is to blame.
        FragmcException.Kind invalid = FragmcException.Kind.INPUT;
        try {
          base = base.with(indices, texts(table, row));
          PointReader.At there = reader.at(base);
          Reading reading =
              output == Output.GRADIENT ? there.readWithGradient(entry) : there.read(entry);
          invalid = reading.value() instanceof Value.Range ? null : FragmcException.Kind.UNDEFINED;
          System.arraycopy(numbers(reading, output), 0, numbers, row * width, width);
        } catch (FragmcException e) {
          faults.at(row, e, e.kind() == invalid);
        }
      }
    }
    return numbers;
  }

  private void screen(Table table, Point base, int[] indices, double[] numbers) {
    Screen quick = screen != null ? screen : new Screen(document, entry, reader.region());
    screen = quick;
    for (int parameter = 0; parameter < quick.block.length; parameter++) {
      Arrays.fill(quick.block[parameter], base.nearest(parameter));
    }
    for (int first = 0; first < table.rows(); first += quick.width) {
      monitor.check();
      int count = Math.min(quick.width, table.rows() - first);
      for (int column = 0; column < indices.length; column++) {
        table.cells().get(column * table.rows() + first, quick.block[indices[column]], 0, count);
      }
      double[] values = quick.values();
      for (int index : indices) {
        spoilUnlessFinite(quick.block[index], values);
      }
      System.arraycopy(values, 0, numbers, first, count);
    }
  }

  /** A cell must be a number even if the formula does not use it. */
  private static void spoilUnlessFinite(double[] cells, double[] values) {
    for (int i = 0; i < values.length; i++) {
      values[i] += cells[i] * 0;
    }
  }

  private static String[] texts(Table table, int row) {
    String[] texts = new String[table.names().size()];
    for (int column = 0; column < texts.length; column++) {
      double cell = table.cells().get(column * table.rows() + row);
      if (!Double.isFinite(cell)) {
        throw Failures.input(table.names().get(column) + " is " + cell + ", not a finite number");
      }
      texts[column] = Decimals.text(cell);
    }
    return texts;
  }

  private double[] numbers(Reading reading, Output output) {
    if (reading.failure() != null) {
      throw reading.failure();
    }
    return switch (output) {
      case VALUE -> new double[] {number(requireNonNull(reading.value()))};
      case ERROR_BOUND -> new double[] {reading.errorBound()};
      case GRADIENT -> StoredAnswer.gradientOf(entry, reading);
    };
  }

  private double number(Value value) {
    double number = StoredAnswer.numberOf(entry, value);
    if (!warnedOfRange
        && value instanceof Value.Precise precise
        && precise.number().value().signum() != 0
        && !(Double.isFinite(number) && Math.abs(number) >= Double.MIN_NORMAL)) {
      warnedOfRange = true;
      monitor.warn(
          entry.title()
              + " has values beyond the range of a double: "
              + value.text()
              + " is given as "
              + number);
    }
    return number;
  }
}
