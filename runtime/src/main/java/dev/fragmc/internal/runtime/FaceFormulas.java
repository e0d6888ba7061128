package dev.fragmc.internal.runtime;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.model.LabelledChain;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The formulae for the faces of the valid region: a property's own where it is continuous, and else
 * one that is derived when points keep coming back to the face. It forgets the faces that were seen
 * longest ago. Not thread-safe.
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
    final boolean continuous;

    /** Those that the property's own formula did not serve. */
    long points;

    @Nullable FaceFormula formula;

    Slot(boolean continuous) {
      this.continuous = continuous;
    }
  }

  private final Document document;
  private final Monitor monitor;
  private final Map<Face, IdentityHashMap<Entry, Slot>> faces =
      new LinkedHashMap<>(16, 0.75f, true);
  private final IdentityHashMap<Entry, Optional<Continuation>> continuations =
      new IdentityHashMap<>();
  private final boolean quickly;
  private final Function<Entry, FormReader> forms;
  private long steps;

  /** With {@code quickly}, values come from doubles wherever those are good enough. */
  FaceFormulas(
      Document document, boolean quickly, Function<Entry, FormReader> forms, Monitor monitor) {
    this.forms = forms;
    this.quickly = quickly;
    this.document = document;
    this.monitor = monitor.withoutWarnings();
  }

  private @Nullable Slot slot(Face face, Entry entry) {
    IdentityHashMap<Entry, Slot> slots = faces.get(face);
    return slots == null ? null : slots.get(entry);
  }

  /** Whether a formula is known to hold on the face. */
  boolean hasFormula(Face face, Entry entry) {
    Slot slot = slot(face, entry);
    return slot != null && (slot.continuous || slot.formula != null);
  }

  /**
   * The one-sided derivatives at a point where the property was just read and has this finite
   * value; or null unless doubles give them.
   */
  double @Nullable [] gradient(Face face, Entry entry, Point point, double value) {
    Slot slot = quickly ? slot(face, entry) : null;
    if (slot != null && slot.formula != null) {
      return slot.formula.gradient(point, value);
    }
    return slot != null && slot.continuous
        ? continuation(entry).orElseThrow().gradient(point)
        : null;
  }

  /** A property at a point of a face, or null if the chain must be solved there. */
  @Nullable Reading read(Face face, Entry entry, Point point) {
    LabelledChain chain = document.chain();
    if (chain == null || entry.query() == null || entry.isSolvedAtEachPoint()) {
      return null;
    }
    IdentityHashMap<Entry, Slot> slots = faces.computeIfAbsent(face, f -> new IdentityHashMap<>(4));
    Slot slot =
        slots.computeIfAbsent(entry, unused -> new Slot(quickly && isContinuous(entry, point)));
    forgetOldest();
    Reading continued =
        slot.continuous && slot.formula == null
            ? continuation(entry).orElseThrow().read(point)
            : null;
    if (continued != null) {
      return continued;
    }
    if (++slot.points == pointsBeforeDeriving(chain, entry)) {
      slot.formula = FaceFormula.derive(chain, entry, face, point, monitor);
      // Other properties may have had their turns meanwhile, but at the same point.
      steps += slot.formula == null ? 0 : slot.formula.steps();
    }
    return slot.formula == null ? null : slot.formula.read(point, quickly);
  }

  /** Whether the property's own closed form is proved to hold on the face of this point. */
  boolean isContinuous(Entry entry, Point point) {
    return continuation(entry).filter(own -> own.holdsAt(point)).isPresent();
  }

  private Optional<Continuation> continuation(Entry entry) {

    return continuations.computeIfAbsent(
        entry, unused -> Optional.ofNullable(Continuation.of(document, entry, forms)));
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
