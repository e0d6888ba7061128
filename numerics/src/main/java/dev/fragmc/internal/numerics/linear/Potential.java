package dev.fragmc.internal.numerics.linear;

/** Values, each the sum of two doubles, so that the differences of neighbours keep their digits. */
public record Potential(double[] high, double[] low) {
  static Potential zero(int states) {
    return new Potential(new double[states], new double[states]);
  }

  /** Adds to a value without losing a digit (Knuth's two-sum). */
  void add(int state, double addend) {
    double sum = high[state] + addend;
    double taken = sum - high[state];
    double rest = low[state] + ((high[state] - (sum - taken)) + (addend - taken));
    high[state] = sum + rest;
    low[state] = rest - (high[state] - sum);
  }

  /** Adds a multiple of another's value, with what the product rounds away. */
  void addProduct(int state, double factor, Potential other, int source) {
    double product = factor * other.high[source];
    low[state] += Math.fma(factor, other.high[source], -product) + factor * other.low[source];
    add(state, product);
  }

  public double at(int state) {
    return high[state] + low[state];
  }

  public double rise(int from, int to) {
    return (high[to] - high[from]) + (low[to] - low[from]);
  }

  /** These values less a multiple of others, with 0 in one state. */
  Potential less(double factor, Potential other, int origin) {
    Potential difference = new Potential(high.clone(), low.clone());
    for (int state = 0; state < high.length; state++) {
      difference.addProduct(state, -factor, other, state);
    }
    difference.high[origin] = 0;
    difference.low[origin] = 0;
    return difference;
  }
}
