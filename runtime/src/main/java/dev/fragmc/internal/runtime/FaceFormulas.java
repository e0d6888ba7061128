package dev.fragmc.internal.runtime;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.model.LabelledChain;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The formulae for the faces of the valid region that points keep coming back to. It forgets the
 * faces that were seen longest ago. Not thread-safe.
 */
final class FaceFormulas {
  private static final int MAX_FACES = 4096;

  /** At about 50 bytes a step, formulae take at most an eighth of the heap. */
  private static final long MAX_STEPS = Runtime.getRuntime().maxMemory() / 400;

  /** A formula costs about as much as this many points on the chain, if it is small. */
  private static final int POINTS_BEFORE_DERIVING = 3;

  /** So many operations of a formula, for each transition, cost about one more. */
  private static final int OPERATIONS_PER_TRANSITION = 16;

  /** What is known of one property on one face. */
  private static final class Slot {
    long points;
    @Nullable FaceFormula formula;
  }

  private final Document document;
  private final Monitor monitor;
  private final Map<Face, IdentityHashMap<Entry, Slot>> faces =
      new LinkedHashMap<>(16, 0.75f, true);
  private long steps;

  FaceFormulas(Document document, Monitor monitor) {
    this.document = document;
    this.monitor = monitor.withoutWarnings();
  }

  /** The formula, if it has been derived. */
  @Nullable FaceFormula known(Face face, Entry entry) {
    IdentityHashMap<Entry, Slot> slots = faces.get(face);
    Slot slot = slots == null ? null : slots.get(entry);
    return slot == null ? null : slot.formula;
  }

  /** A property at a point of a face, or null if the chain must be solved there. */
  @Nullable Reading read(Face face, Entry entry, Point point, boolean quickly) {
    LabelledChain chain = document.chain();
    if (chain == null || entry.query() == null || entry.finding() instanceof Entry.Deferred) {
      return null;
    }
    IdentityHashMap<Entry, Slot> slots = faces.computeIfAbsent(face, f -> new IdentityHashMap<>(4));
    Slot slot = slots.computeIfAbsent(entry, unused -> new Slot());
    if (++slot.points == pointsBeforeDeriving(chain, entry)) {
      slot.formula = FaceFormula.derive(chain, entry, face, point, monitor);
      // Other properties may have had their turns meanwhile, but at the same point.
      steps += slot.formula == null ? 0 : slot.formula.steps();
    }
    forgetOldest();
    return slot.formula == null ? null : slot.formula.read(point, quickly);
  }

  private static long pointsBeforeDeriving(LabelledChain chain, Entry entry) {
    long operations = entry.form().map(form -> form.program().operations()).orElse(0);
    long transitions = Math.max(1, chain.chain().matrix().entries());
    return POINTS_BEFORE_DERIVING + operations / (OPERATIONS_PER_TRANSITION * transitions);
  }

  private void forgetOldest() {
    while (faces.size() > MAX_FACES || (steps > MAX_STEPS && faces.size() > 1)) {
      Iterator<IdentityHashMap<Entry, Slot>> oldest = faces.values().iterator();
      for (Slot slot : oldest.next().values()) {
        steps -= slot.formula == null ? 0 : slot.formula.steps();
      }
      oldest.remove();
    }
  }
}
