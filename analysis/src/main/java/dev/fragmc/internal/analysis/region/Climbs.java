package dev.fragmc.internal.analysis.region;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.analysis.climb.Climb;
import dev.fragmc.internal.analysis.climb.Climber;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/** Takes local searches on one step at a time, and offers what they find. Not thread-safe. */
final class Climbs {
  private final Incumbent incumbent;
  private final IdentityHashMap<Part, Climber> climbers = new IdentityHashMap<>();
  private @Nullable Part part;
  private @Nullable Climb climb;
  private long offeredAt;
  private long work;
  private int ended;

  Climbs(Incumbent incumbent) {
    this.incumbent = incumbent;
  }

  boolean isRunning() {
    return climb != null;
  }

  /** How many have run to their end. */
  int ended() {
    return ended;
  }

  /** The nominal nanoseconds spent so far. */
  long work() {
    return work + (climb == null ? 0 : climb.work());
  }

  /** Starts from a point or, with none, from the next one of the part's own choosing. */
  void start(Part on, double @Nullable [] point) {
    Climber climber = climbers.computeIfAbsent(on, Part::climber);
    part = on;
    climb = point == null ? climber.fresh() : climber.from(point);
    offeredAt = 100 * on.smooth().cost();
  }

  void advance() {
    Climb running = requireNonNull(climb);
    boolean more = running.advance();
    // A long climb's progress may already settle boxes.
    if (!more || running.work() > 4 * offeredAt) {
      offeredAt = running.work();
      offer();
    }
    if (!more) {
      work += 10_000 + running.work();
      ended++;
      climb = null;
    }
  }

  /** Offers the best point of the climb that is running. */
  void offer() {
    double[] best = climb == null ? null : climb.best();
    if (climb != null && best != null && incumbent.wants(climb.value())) {
      incumbent.offer(requireNonNull(part), best, climb.value());
    }
  }
}
