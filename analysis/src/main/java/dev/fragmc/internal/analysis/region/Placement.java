package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Decision;
import dev.fragmc.internal.algebra.Enclosure;
import dev.fragmc.internal.algebra.EquationWriter;
import dev.fragmc.internal.algebra.ExactEvaluation;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.box.Intervals;
import dev.fragmc.internal.analysis.region.Domain.Range;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.logic.model.Requirement;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Region;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The valid points of a region, or of a face of it, as a box of free parameters within walls. The
 * other parameters are fixed, or follow from the free ones by an equation such as p+q=1.
 */
final class Placement {
  /** A wall that an enclosure passes by less than this may only be touched. */
  private static final double ROUNDING = 1e-9;

  /** A number with more bits is too long to read. */
  private static final int LONG_BITS = 128;

  /** An equation in which no parameter can be written by the others. */
  static final class Unsolved extends Exception {
    private static final long serialVersionUID = 1L;

    Unsolved(String equation) {
      super(equation, null, false, false);
    }
  }

  private final Document document;
  private final Program requirements;
  private final Circuit circuit;
  private final int[] own;
  private final @Nullable Range[] ranges;
  private final Monitor monitor;
  private final boolean isFace;
  private int[] images;
  private int[] walls = {};
  private Box box;
  private Box hull;
  private boolean losesTransition;
  private boolean touchesBoundary;

  private Placement(Document document, Domain domain, Monitor monitor) {
    this.monitor = monitor;
    isFace = false;
    this.document = document;
    requirements =
        new Program(
            document.circuit(),
            document.requirements().stream().mapToInt(Requirement::node).toArray());
    circuit = new Circuit(document.parameters(), Rounding.NONE);
    own = circuit.parameterNodes();
    ranges = domain.ranges().stream().map(range -> range.orElse(null)).toArray(Range[]::new);
    images = own;
    box = enclose();
    hull = widened();
  }

  private Placement(Placement parent) {
    document = parent.document;
    monitor = parent.monitor;
    isFace = true;
    requirements = parent.requirements;
    circuit = parent.circuit;
    own = parent.own;
    ranges = parent.ranges.clone();
    images = parent.images;
    box = parent.box;
    hull = parent.hull;
  }

  /** Empty if it is plain that no point is valid. */
  static Optional<Placement> of(Document document, Domain domain, Monitor monitor) throws Unsolved {
    return new Placement(document, domain, monitor).settled();
  }

  /** The face on which a function of the free parameters is 0; empty if it plainly has no point. */
  Optional<Placement> where(Program zero) throws Unsolved {
    Placement face = new Placement(this);
    int[] arguments = own.clone();
    face.solve(zero.copyTo(circuit)[0], new int[own.length], arguments);
    return face.substitute(arguments) ? face.settled() : Optional.empty();
  }

  private boolean substitute(int[] arguments) {
    try {
      images = new Program(circuit, images).instantiate(circuit, arguments);
      return true;
    } catch (ArithmeticException pole) {
      return false;
    }
  }

  /** Puts in what is fixed, solves the sums and moves the box's ends to the walls, in turns. */
  private Optional<Placement> settled() throws Unsolved {
    while (true) {
      int[] arguments = own.clone();
      for (int i = 0; i < own.length; i++) {
        Range range = ranges[i];
        if (isFree(i) && range != null && range.isPoint()) {
          arguments[i] = circuit.constant(range.low());
        }
      }
      if (Arrays.equals(arguments, own)) {
        int[] nodes;
        try {
          nodes = requirements.instantiate(circuit, images);
        } catch (ArithmeticException pole) {
          return Optional.empty();
        }
        if (!solveSums(nodes, arguments)) {
          return Optional.empty();
        }
        if (Arrays.equals(arguments, own)) {
          Range[] before = ranges.clone();
          if (!findWalls(nodes)) {
            return Optional.empty();
          }
          if (Arrays.equals(before, ranges)) {
            return Optional.of(this);
          }
          box = enclose();
          hull = widened();
        }
      }
      if (!substitute(arguments)) {
        return Optional.empty();
      }
    }
  }

  /** Solves sums, of which none has a parameter that another gives; false if one cannot be 1. */
  private boolean solveSums(int[] nodes, int[] arguments) throws Unsolved {
    Map<Integer, int[]> excesses = new LinkedHashMap<>();
    int[] sums = new int[own.length];
    for (int i = 0; i < nodes.length; i++) {
      if (document.requirements().get(i).kind() == Requirement.Kind.SUM) {
        int excess = Affine.simplified(circuit, circuit.subtract(nodes[i], Circuit.ONE));
        int[] used = new Program(circuit, excess).usedParameters().stream().toArray();
        if (used.length == 0 && Math.abs(circuit.doubleAt(excess)) > Region.SUM_TOLERANCE) {
          return false;
        }
        if (used.length > 0 && excesses.put(excess, used) == null) {
          Arrays.stream(used).forEach(parameter -> sums[parameter]++);
        }
      }
    }
    BitSet read = new BitSet();
    for (Map.Entry<Integer, int[]> sum : excesses.entrySet()) {
      if (Arrays.stream(sum.getValue()).allMatch(i -> arguments[i] == own[i])) {
        monitor.check();
        int solved = solve(sum.getKey(), sums, arguments);
        if (read.get(solved)) {
          arguments[solved] = own[solved];
        } else {
          Arrays.stream(sum.getValue()).forEach(read::set);
        }
      }
    }
    return true;
  }

  /**
   * Writes one parameter by the others so that a node is 0, and says which: one with no range, else
   * one that is in the fewest {@code sums}, else the widest.
   */
  private int solve(int node, int[] sums, int[] arguments) throws Unsolved {
    List<Integer> candidates =
        new Program(circuit, node)
            .usedParameters().stream()
                .boxed()
                .sorted(
                    Comparator.<Integer, Boolean>comparing(i -> ranges[i] == null)
                        .thenComparing(i -> -sums[i])
                        .thenComparingDouble(box::width)
                        .thenComparing(i -> i)
                        .reversed())
                .toList();
    for (boolean byConstant : new boolean[] {true, false}) {
      for (int parameter : candidates) {
        Optional<Affine> line =
            Affine.of(circuit, node, parameter, own)
                .filter(
                    found ->
                        byConstant
                            ? circuit.isConstant(found.factor())
                            : isNeverZero(found.factor()) || isNeverZero(found.offset()));
        if (line.isPresent()) {
          arguments[parameter] = line.get().root(circuit);
          return parameter;
        }
      }
    }
    throw new Unsolved(EquationWriter.describe(circuit, node) + " = 0");
  }

  private boolean isNeverZero(int node) {
    return !over(new Program(circuit, node)).output(0).containsZero();
  }

  private Intervals over(Program program) {
    Intervals intervals = new Intervals(program);
    intervals.evaluate(hull);
    return intervals;
  }

  /** Keeps the conditions that the box does not settle; false if one fails all over it. */
  private boolean findWalls(int[] nodes) {
    IntSet all = new IntLinkedOpenHashSet();
    IntSet vanishing = new IntOpenHashSet();
    for (int i = 0; i < nodes.length; i++) {
      Requirement.Kind kind = document.requirements().get(i).kind();
      if (kind != Requirement.Kind.SUM) {
        all.add(nodes[i]);
        vanishing.add(nodes[i]);
      }
      if (kind == Requirement.Kind.PROBABILITY) {
        all.add(circuit.subtract(Circuit.ONE, nodes[i]));
      }
    }
    for (int i = 0; i < own.length; i++) {
      Range range = ranges[i];
      if (!isFree(i) && range != null) {
        all.add(circuit.subtract(images[i], circuit.constant(range.low())));
        all.add(circuit.subtract(circuit.constant(range.high()), images[i]));
      }
    }
    losesTransition = vanishing.remove(Circuit.ZERO);
    touchesBoundary = false;
    int[] conditions = all.toIntArray();
    Intervals values = over(new Program(circuit, conditions));
    IntArrayList open = new IntArrayList();
    for (int k = 0; k < conditions.length; k++) {
      Enclosure value = values.output(k);
      touchesBoundary |= value.low() <= 0 && vanishing.contains(conditions[k]);
      if (value.high() < 0 || (value.low() < 0 && !admit(conditions[k], value, open))) {
        return false;
      }
    }
    walls = open.toIntArray();
    return true;
  }

  /** Moves an end of the box to a wall if that can be done, and else notes the wall as open. */
  private boolean admit(int wall, Enclosure value, IntArrayList open) {
    Program program = new Program(circuit, Affine.simplified(circuit, wall));
    int[] used = program.usedParameters().stream().toArray();
    if (used.length == 0) {
      return Decision.presumedOrder(program.constant(0), Constant.ZERO) >= 0;
    }
    Range range = ranges[used[0]];
    Optional<Affine> line =
        used.length == 1 && program.error() == 0 && range != null
            ? Affine.of(circuit, wall, used[0], own)
            : Optional.empty();
    if (line.isPresent() && range != null) {
      Rational root = circuit.constantAt(line.get().root(circuit)).value();
      boolean floor = circuit.constantAt(line.get().factor()).value().signum() > 0;
      Rational low = floor && root.compareTo(range.low()) > 0 ? root : range.low();
      Rational high = !floor && root.compareTo(range.high()) < 0 ? root : range.high();
      ranges[used[0]] = new Range(low, high);
      return low.compareTo(high) <= 0;
    }
    if (value.low() < -ROUNDING || !isMetAtWorstCorner(program, used)) {
      open.add(wall);
    }
    return true;
  }

  private boolean isMetAtWorstCorner(Program wall, int[] used) {
    Intervals intervals = over(wall);
    if (!intervals.isSmooth() || wall.error() > 0) {
      return false;
    }
    Enclosure[] slopes = intervals.slopes();
    Rational[] corner = new Rational[own.length];
    for (int i : used) {
      Range range = ranges[i];
      if (range == null || (slopes[i].low() < 0 && slopes[i].high() > 0)) {
        return false;
      }
      corner[i] = slopes[i].low() >= 0 ? range.low() : range.high();
    }
    return ExactEvaluation.of(wall, corner).get(0).signum() >= 0;
  }

  private Box enclose() {
    return new Domain(
            document.parameters(), Arrays.stream(ranges).map(Optional::ofNullable).toList())
        .box();
  }

  private Box widened() {
    Box wide = new Box(box.lows().clone(), box.highs().clone());
    for (int i = 0; i < own.length; i++) {
      if (ranges[i] == null) {
        wide.lows()[i] = Double.NEGATIVE_INFINITY;
        wide.highs()[i] = Double.POSITIVE_INFINITY;
      }
    }
    return wide;
  }

  private boolean isFree(int parameter) {
    return images[parameter] == own[parameter];
  }

  /** Fails unless these parameters, or those that they follow from, have ranges. */
  void require(BitSet parameters) {
    List<String> missing =
        new Program(circuit, parameters.stream().map(i -> images[i]).toArray())
            .usedParameters().stream()
                .filter(i -> ranges[i] == null)
                .mapToObj(document.parameters()::get)
                .toList();
    if (!missing.isEmpty()) {
      throw Failures.input(
          "the region has no range for "
              + Words.some(missing)
              + "; the name * stands for all that are not named");
    }
  }

  /** The ranges of the free parameters. Each other one has a single value, which nothing reads. */
  Box box() {
    double[] highs = box.highs().clone();
    IntStream.range(0, own.length).filter(i -> !isFree(i)).forEach(i -> highs[i] = box.lows()[i]);
    return new Box(box.lows(), highs);
  }

  /** The ranges of all parameters, free or not; one that has none may be anything. */
  Box hull() {
    return hull;
  }

  /** Whether the whole region, and not just this face of it, is one point. */
  boolean isPoint() {
    return !isFace && box().varying().length == 0;
  }

  /** Each parameter as a function of the free ones. */
  Program images() {
    return new Program(circuit, images);
  }

  /** What must be at least 0 at a valid point, and is not so all over the box. */
  Program walls() {
    return new Program(circuit, walls);
  }

  /** Whether a transition vanishes at all points, so that saved formulae need not hold. */
  boolean losesTransition() {
    return losesTransition;
  }

  /** Whether another may vanish at some. */
  boolean touchesBoundary() {
    return touchesBoundary;
  }

  /** The parameters that are not free, such as "p=0, q=1-r". */
  String describe() {
    return Words.some(
        IntStream.range(0, own.length)
            .filter(i -> !isFree(i))
            .mapToObj(
                i ->
                    document.parameters().get(i)
                        + "="
                        + EquationWriter.describe(circuit, images[i]))
            .toList());
  }

  /** What tells one face from another. */
  IntList key() {
    return IntArrayList.wrap(images);
  }

  /** The free parameters' exact values at a point of the box, whose ends stand for the ranges'. */
  Rational[] exact(double[] point, DoubleFunction<Rational> inside) {
    Rational[] exact = new Rational[own.length];
    for (int i = 0; i < own.length; i++) {
      Range range = ranges[i];
      if (range == null || !isFree(i)) {
        exact[i] = Rational.ZERO;
      } else if (point[i] <= box.lows()[i] || point[i] >= box.highs()[i]) {
        exact[i] = point[i] <= box.lows()[i] ? range.low() : range.high();
      } else {
        exact[i] = range.nearest(inside.apply(point[i]));
      }
    }
    return exact;
  }

  /** All parameters at a point of the box, cut to so many digits; empty if one leaves its range. */
  Optional<Point> point(double[] point, int digits) {
    MathContext cut = new MathContext(digits);
    Program program = images();
    List<Rational> values;
    try {
      values = ExactEvaluation.of(program, exact(point, x -> Rational.of(new BigDecimal(x, cut))));
    } catch (ArithmeticException pole) {
      return Optional.empty();
    }
    @Nullable String[] texts = new String[own.length];
    for (int i = 0; i < own.length; i++) {
      Range range = ranges[i];
      Rational value = values.get(i);
      if (program.error() > 0 && value.bits() > LONG_BITS) {
        // These digits are those of a rounded constant, and a sum may miss 1 by far more.
        value = Rational.of(value.toDecimal(new MathContext(17)));
      }
      if (range != null && !range.nearest(value).equals(value)) {
        return Optional.empty();
      }
      texts[i] = range == null && isFree(i) ? null : value.toString();
    }
    return Optional.of(Point.of(document.parameters(), texts));
  }
}
