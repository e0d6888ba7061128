package dev.fragmc.internal.numerics.linear;

/** Values, each the sum of two doubles, so that the differences of neighbours keep their digits. */
public record Potential(double[] high, double[] low) {
  public double at(int state) {
    return high[state] + low[state];
  }

  public double rise(int from, int to) {
    return (high[to] - high[from]) + (low[to] - low[from]);
  }

  /** These values less a multiple of others, with 0 in one state. */
  Potential less(double factor, Potential other, int origin) {
    Potential difference = new Potential(high.clone(), low.clone());
    Vectors.addMultiple(difference.high, -factor, other.high);
    Vectors.addMultiple(difference.low, -factor, other.low);
    difference.high[origin] = 0;
    difference.low[origin] = 0;
    return difference;
  }
}
