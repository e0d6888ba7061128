package dev.fragmc.internal.checker;

import dev.fragmc.internal.runtime.Differentiation;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.PointReader;
import dev.fragmc.internal.runtime.Reading;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/**
 * Several properties at one point. Those that follow each other share the chain at that point, but
 * one that is paused for {@link Turns} keeps its own, which may be halfway through a change.
 */
final class Visit {
  private final PointReader reader;
  private final Point point;
  private final boolean preserving;
  private final Deque<PointReader.At> idle = new ConcurrentLinkedDeque<>();

  /** Starts at a point that the reader has moved to. */
  Visit(PointReader reader, PointReader.At there) {
    this.reader = reader;
    point = there.point();
    preserving = there.preservesGraph();
    idle.push(there);
  }

  boolean preservesGraph() {
    return preserving;
  }

  Reading read(Entry entry, Differentiation derivatives) {
    PointReader.At there = idle.poll();
    there = there != null ? there : reader.at(point);
    Reading reading = there.read(entry, derivatives);
    idle.push(there);
    return reading;
  }
}
