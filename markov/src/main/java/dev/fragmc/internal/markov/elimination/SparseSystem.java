package dev.fragmc.internal.markov.elimination;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.algebra.Scalars;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Linear equations of a chain, solved by eliminating one state at a time without subtraction
 * (Grassmann, Taksar and Heyman 1985): a self-loop is resolved by dividing by the sum of the other
 * weights. Eliminating a state costs its predecessors times its successors.
 *
 * <p>The columns are the states, then the exits, then the payoffs. A payoff is carried along like
 * an exit but is no probability, so it stays out of the sum.
 */
final class SparseSystem {
  private final Scalars scalars;
  private final int states;
  private final int firstPayoff;
  private final Row[] rows;
  private final IntArrayList[] predecessors;
  private final int[] inDegrees;
  private final long[] divisors;
  private final IntArrayList order = new IntArrayList();
  private final BitSet eliminated = new BitSet();
  private final int[] positions;
  private Row @Nullable [] inflows;

  SparseSystem(Scalars scalars, int states, int exits, int payoffs) {
    this.scalars = scalars;
    this.states = states;
    firstPayoff = states + exits;
    rows = new Row[states];
    predecessors = new IntArrayList[states];
    for (int s = 0; s < states; s++) {
      rows[s] = new Row();
      predecessors[s] = new IntArrayList(4);
    }
    inDegrees = new int[states];
    divisors = new long[states];
    positions = new int[firstPayoff + payoffs];
    Arrays.fill(positions, -1);
  }

  Scalars scalars() {
    return scalars;
  }

  int states() {
    return states;
  }

  int columns() {
    return positions.length;
  }

  boolean isPayoff(int column) {
    return column >= firstPayoff;
  }

  Row row(int state) {
    return rows[state];
  }

  int inDegree(int state) {
    return inDegrees[state];
  }

  boolean isEliminated(int state) {
    return eliminated.get(state);
  }

  /** The states that have had a transition to this one, some of which may be eliminated. */
  IntArrayList predecessors(int state) {
    return predecessors[state];
  }

  /** Adds to an entry. */
  void add(int state, int column, long value) {
    if (value == Scalars.ZERO) {
      return;
    }
    Row row = rows[state];
    int at = row.find(column);
    if (at >= 0) {
      row.values[at] = scalars.add(row.values[at], value);
    } else {
      append(state, column, value);
    }
  }

  private void append(int state, int column, long value) {
    rows[state].append(column, value);
    if (column < states) {
      predecessors[column].add(state);
      inDegrees[column]++;
    }
  }

  /**
   * Substitutes a state's row into its predecessors'. The row itself is kept for {@link #solve}.
   */
  void eliminate(int state) {
    Row pivot = rows[state];
    pivot.dropIndex();
    if (inflows != null) {
      inflows[state] = inflowOf(state);
    }
    long divisor = normalise(state);
    retire(state, divisor);
    for (int i = 0; i < predecessors[state].size(); i++) {
      int source = predecessors[state].getInt(i);
      if (!eliminated.get(source)) {
        substitute(source, state, divisor);
      }
    }
  }

  /** Makes eliminations remember what {@link #sojourns} needs. Every row must be looping. */
  void keepInflows() {
    inflows = new Row[states];
  }

  boolean keepsInflows() {
    return inflows != null;
  }

  /** The weights into a state as it is eliminated, followed by the sum of those out of it. */
  private Row inflowOf(int state) {
    Row inflow = new Row();
    for (int i = 0; i < predecessors[state].size(); i++) {
      int source = predecessors[state].getInt(i);
      if (!eliminated.get(source)) {
        inflow.append(
            source,
            rows[source]
                .values[
                rows[source].prefersLookups(rows[state].size)
                    ? rows[source].find(state)
                    : rows[source].scan(state)]);
      }
    }
    long out = Scalars.ZERO;
    for (int at = 0; at < rows[state].size; at++) {
      out = scalars.add(out, rows[state].values[at]);
    }
    inflow.append(state, out);
    return inflow;
  }

  /** The expected time or number of steps in each state, from the one that was eliminated last. */
  long[] sojourns() {
    long[] sojourns = new long[states];
    for (int i = order.size() - 1; i >= 0; i--) {
      Row inflow = requireNonNull(inflows)[order.getInt(i)];
      long entering = i == order.size() - 1 ? Scalars.ONE : Scalars.ZERO;
      for (int at = 0; at < inflow.size - 1; at++) {
        entering =
            scalars.add(
                entering, scalars.multiply(sojourns[inflow.columns[at]], inflow.values[at]));
      }
      sojourns[order.getInt(i)] = scalars.divide(entering, inflow.values[inflow.size - 1]);
    }
    return sojourns;
  }

  /** Records that a state's row is final, and is to be divided by {@code divisor}. */
  void retire(int state, long divisor) {
    divisors[state] = divisor;
    eliminated.set(state);
    order.add(state);
    Row row = rows[state];
    for (int at = 0; at < row.size; at++) {
      if (row.columns[at] < states) {
        inDegrees[row.columns[at]]--;
      }
    }
  }

  /** Resolves the self-loop where that takes fewer divisions here, else gives the divisor. */
  private long normalise(int state) {
    Row row = rows[state];
    // Rounded weights miss their sum of 1, which would count against every row that they go into.
    row.looping |= hasOnlyNumbersSomeRounded(row);
    int ways = 0;
    int lastWay = 0;
    long sum = row.looping ? Scalars.ZERO : Scalars.ONE;
    for (int at = 0; at < row.size; at++) {
      if (row.columns[at] < firstPayoff) {
        ways++;
        lastWay = at;
        sum = row.looping ? scalars.add(sum, row.values[at]) : sum;
      }
    }
    if (ways > 1 && row.size > inDegrees[state]) {
      return sum;
    }
    for (int at = 0; at < row.size; at++) {
      row.values[at] =
          ways == 1 && at == lastWay ? Scalars.ONE : scalars.divide(row.values[at], sum);
    }
    return Scalars.ONE;
  }

  private boolean hasOnlyNumbersSomeRounded(Row row) {
    boolean rounded = false;
    for (int at = 0; at < row.size; at++) {
      if (row.columns[at] < firstPayoff) {
        if (!scalars.isConstant(row.values[at])) {
          return false;
        }
        rounded |= Scalars.isRounded(row.values[at]);
      }
    }
    return rounded;
  }

  private void substitute(int source, int state, long divisor) {
    Row row = rows[source];
    Row pivot = rows[state];
    boolean lookups = row.prefersLookups(pivot.size);
    if (!lookups) {
      row.dropIndex();
    }
    long factor =
        scalars.divide(row.removeAt(lookups ? row.find(state) : row.scan(state)), divisor);
    int known = lookups ? 0 : row.size;
    for (int at = 0; at < known; at++) {
      positions[row.columns[at]] = at;
    }
    for (int p = 0; p < pivot.size; p++) {
      int column = pivot.columns[p];
      if (column == source) {
        row.looping = true;
        continue;
      }
      long value = scalars.multiply(factor, pivot.values[p]);
      int at = lookups ? row.find(column) : positions[column];
      if (at >= 0) {
        row.values[at] = scalars.add(row.values[at], value);
      } else {
        append(source, column, value);
      }
    }
    for (int at = 0; at < known; at++) {
      positions[row.columns[at]] = -1;
    }
  }

  /** An exit's probability, or a payoff, from the state that was eliminated last. */
  long solveLast(int column) {
    int state = order.topInt();
    int at = rows[state].find(column);
    return at < 0 ? Scalars.ZERO : scalars.divide(rows[state].values[at], divisors[state]);
  }

  /** Gives each eliminated state the mean of the values of the other states that it leads to. */
  void complete(long[] values) {
    substituteBack(values, -1);
  }

  /** An exit's probability, or a payoff, from every state, once all are eliminated. */
  long[] solve(int column) {
    return substituteBack(new long[states], column);
  }

  private long[] substituteBack(long[] solution, int column) {
    for (int i = order.size() - 1; i >= 0; i--) {
      int state = order.getInt(i);
      Row row = rows[state];
      long sum = Scalars.ZERO;
      for (int at = 0; at < row.size; at++) {
        int target = row.columns[at];
        if (target < states || target == column) {
          sum =
              scalars.add(
                  sum,
                  scalars.multiply(
                      row.values[at], target == column ? Scalars.ONE : solution[target]));
        }
      }
      solution[state] = scalars.divide(sum, divisors[state]);
    }
    return solution;
  }
}
