package dev.fragmc.internal.analysis.region;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.analysis.box.Frame;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Words;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/** Cuts a region into boxes that meet a limit, break it or are not valid, the largest first. */
final class Cartographer {
  /** A box is not bounded if its slopes alone take the value so far past the threshold. */
  private static final double STRADDLING = 1.5;

  private static final int MAX_CELLS = 1_000_000;

  /** A limit, with the part whose objective's bound proves it. */
  private record Side(Subject.Limit limit, Part part, Coverage.Kind kind) {}

  private final Side safe;
  private final Side unsafe;
  private final Part part;
  private final BitSet axes;
  private final Box whole;
  private final Monitor monitor;
  private final List<Coverage.Cell> cells = new ArrayList<>();
  private final PriorityQueue<Coverage.Cell> open =
      new PriorityQueue<>(Comparator.comparingDouble(cell -> -cell.share()));
  private boolean mayJump = true;
  private double decided;
  private long boxes;

  /** The {@code given} box is the user's, which may reach past the valid ranges. */
  Cartographer(
      Subject.Limit limit, Function<Subject.Limit, Part> parts, Box given, Monitor monitor) {
    this.monitor = monitor;
    part = parts.apply(limit);
    safe = new Side(limit, part, Coverage.Kind.SAFE);
    unsafe = new Side(limit.opposite(), parts.apply(limit.opposite()), Coverage.Kind.UNSAFE);
    Box valid = part.box();
    int[] varying = valid.varying();
    axes = new BitSet();
    Box rest = valid;
    for (int i : varying) {
      axes.set(i, varying.length <= 2 || part.used().get(i) || valid.width(i) < given.width(i));
      rest = axes.get(i) ? rest.with(i, given.lows()[i], given.highs()[i]) : rest;
    }
    whole = rest;
    for (int i : axes.stream().toArray()) {
      if (rest.lows()[i] < valid.lows()[i]) {
        decide(rest.with(i, rest.lows()[i], valid.lows()[i]), Coverage.Kind.INVALID);
      }
      if (rest.highs()[i] > valid.highs()[i]) {
        decide(rest.with(i, valid.highs()[i], rest.highs()[i]), Coverage.Kind.INVALID);
      }
      rest = rest.with(i, valid.lows()[i], valid.highs()[i]);
    }
    open.add(cell(rest, Coverage.Kind.UNDECIDED));
  }

  private Coverage.Cell cell(Box box, Coverage.Kind kind) {
    double share =
        axes.stream().mapToDouble(i -> box.width(i) / whole.width(i)).reduce(1, (a, b) -> a * b);
    return new Coverage.Cell(box, kind, share);
  }

  private void decide(Box box, Coverage.Kind kind) {
    Coverage.Cell cell = cell(box, kind);
    cells.add(cell);
    decided += kind == Coverage.Kind.UNDECIDED ? 0 : cell.share();
  }

  /** Cuts until a share is decided, and gives the reason if it cannot be. */
  Optional<String> run(double share) {
    Optional<String> pointwise = part.objective().forms().whyPointwise();
    if (pointwise.isPresent()) {
      return pointwise.map(BranchAndBound::noProof);
    }
    Optional<FragmcException> undefined = part.objective().forms().whyUndefined();
    if (undefined.isPresent()) {
      throw undefined.get();
    }
    mayJump = mayJump(part.box());
    long capacity =
        Math.min(MAX_CELLS, Runtime.getRuntime().maxMemory() / 8 / (100 + 16L * whole.size()));
    while (decided < share && !open.isEmpty()) {
      if (cells.size() + open.size() >= capacity) {
        return Optional.of("the map ends at " + Words.grouped(capacity) + " boxes");
      }
      // The box stays in the queue while the monitor may stop the work on it.
      Box box = open.element().box();
      Votes votes = new Votes(box, part.box(), axes);
      Coverage.Kind kind = kindOf(box, votes);
      open.remove();
      boxes++;
      if (kind != Coverage.Kind.UNDECIDED || votes.winner() < 0) {
        decide(box, kind);
      } else {
        box.split(votes.winner()).forEach(half -> open.add(cell(half, Coverage.Kind.UNDECIDED)));
      }
    }
    return decided >= share
            || cells.stream().noneMatch(cell -> cell.kind() == Coverage.Kind.UNDECIDED)
        ? Optional.empty()
        : Optional.of("the value is too close to the threshold for rounding to tell");
  }

  private Coverage.Kind kindOf(Box box, Votes votes) {
    monitor.check();
    Frame frame = part.frame(box);
    Walls.Cutting walls = part.walls().of(box, frame).orElse(null);
    if (walls == null) {
      return Coverage.Kind.INVALID;
    }
    if (!walls.parameters().isEmpty()) {
      votes.cast(1, walls.parameters());
      return Coverage.Kind.UNDECIDED;
    }
    double[] slopes = new double[box.size()];
    double level = safe.limit().level(safe.limit().isFloor()).low();
    double excess = part.smooth().at(box.centre(), slopes) - level;
    IntToDoubleFunction reach = i -> Math.abs(slopes[i]) * box.width(i) / 2;
    votes.cast(1, reach);
    if (axes.stream().mapToDouble(reach).sum() > STRADDLING * Math.abs(excess) && boxes % 16 != 0) {
      return Coverage.Kind.UNDECIDED;
    }
    boolean tied = Math.abs(excess) <= part.objective().resolution() * Math.abs(level);
    for (Side side : tied ? List.of(safe, unsafe) : List.of(excess < 0 ? safe : unsafe)) {
      Look look = side.part().objective().look(box, frame, side.limit()::isProvedBy);
      if (side.limit().isProvedBy(look.upper())) {
        return mayJump && mayJump(box) ? Coverage.Kind.UNDECIDED : side.kind();
      }
    }
    return Coverage.Kind.UNDECIDED;
  }

  private boolean mayJump(Box box) {
    return part.objective().forms().mayJump(box);
  }

  long boxes() {
    return boxes;
  }

  Coverage map(Account account) {
    return new Coverage(
        axes.stream().toArray(), Stream.concat(cells.stream(), open.stream()).toList(), account);
  }
}
