package dev.fragmc.internal.analysis.lifting;

/**
 * A value for each state and exit, as the sum of two doubles. A stiff chain needs that: its rows
 * turn on differences far below the last digit of one double.
 */
final class Values {
  private final double[] heads;
  private final double[] tails;

  Values(int size) {
    heads = new double[size];
    tails = new double[size];
  }

  double near(int state) {
    return heads[state];
  }

  double above(int state) {
    return tails[state] > 0 ? Math.nextUp(heads[state]) : heads[state];
  }

  void set(int state, double value) {
    heads[state] = value;
    tails[state] = 0;
  }

  void copy(int from, int to) {
    heads[to] = heads[from];
    tails[to] = tails[from];
  }

  void add(int state, double step) {
    double sum = heads[state] + step;
    double tail = tails[state] + lost(heads[state], step, sum);
    heads[state] = sum + tail;
    tails[state] = lost(sum, tail, heads[state]);
  }

  /** What a sum lost by rounding (Knuth). */
  private static double lost(double a, double b, double sum) {
    double part = sum - a;
    return (a - (sum - part)) + (b - part);
  }

  /** At least the value of the target less that of the state, and 0 if they are the same. */
  double rise(int state, int target) {
    double head = heads[target] - heads[state];
    double tail = tails[target] - tails[state];
    return head + tail + 2 * Menu.UNIT * (Math.abs(head) + Math.abs(tail));
  }
}
