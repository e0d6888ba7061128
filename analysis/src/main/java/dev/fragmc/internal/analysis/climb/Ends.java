package dev.fragmc.internal.analysis.climb;

import dev.fragmc.internal.numerics.linear.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The least and greatest coordinate on each axis. */
record Ends(double[] lows, double[] highs) {
  boolean has(int axis, double coordinate) {
    return coordinate <= lows[axis] || coordinate >= highs[axis];
  }

  Ends inset(double by) {
    return new Ends(
        Arrays.stream(lows).map(low -> low + by).toArray(),
        Arrays.stream(highs).map(high -> high - by).toArray());
  }

  /** Those that are a share of the way from these to a place. */
  Ends towards(double[] place, double share) {
    Ends near = new Ends(lows.clone(), highs.clone());
    Vectors.addMultiple(near.lows, share, Vectors.difference(place, lows));
    Vectors.addMultiple(near.highs, share, Vectors.difference(place, highs));
    return near;
  }

  double[] nearest(double[] place) {
    double[] nearest = new double[place.length];
    Arrays.setAll(nearest, axis -> Math.max(lows[axis], Math.min(highs[axis], place[axis])));
    return nearest;
  }

  /** Whether a move reaches an end from elsewhere. */
  boolean stop(double[] from, double[] to) {
    return IntStream.range(0, to.length)
        .anyMatch(axis -> from[axis] != to[axis] && has(axis, to[axis]));
  }
}
