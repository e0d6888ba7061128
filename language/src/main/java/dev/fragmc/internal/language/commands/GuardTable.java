package dev.fragmc.internal.language.commands;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.explore.CodeCompiler;
import dev.fragmc.internal.language.explore.Guard;
import dev.fragmc.internal.language.explore.StateLayout;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.markov.States;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Tests a few hundred guards at once, one bit for each. A few bits of the state select the guards
 * whose comparisons of those variables with numbers hold; what else a guard says is run only if all
 * such sets have it.
 */
final class GuardTable implements Guards {
  /** The work for a state grows with the guards, and past this a {@link GuardIndex} does less. */
  static final int MAX_GUARDS = 256;

  private static final int MAX_VARIABLE_BITS = 10;
  private static final int JOINED_BITS = 8;

  /** For each value of some adjacent bits of the state, the set of guards that it allows. */
  private record Slice(int word, int shift, int bits, long[] allowed) {}

  private record Comparison(int variable, Operator relation, long bound) {}

  private final int width;
  private final long[] all;
  private final Slice[] slices;
  private final @Nullable Guard[] rests;

  GuardTable(List<Term> terms, CodeCompiler compiler, Monitor monitor) {
    StateLayout layout = compiler.layout();
    width = (terms.size() + Long.SIZE - 1) / Long.SIZE;
    all = States.all(terms.size()).toLongArray();
    rests = new Guard[terms.size()];
    Map<Integer, Slice> byVariable = new TreeMap<>();
    for (int index = 0; index < rests.length; index++) {
      monitor.check();
      List<Term> others = new ArrayList<>();
      for (Term conjunct : Guard.conjuncts(terms.get(index))) {
        Comparison comparison = comparison(conjunct);
        if (comparison != null && layout.field(comparison.variable()).bits() <= MAX_VARIABLE_BITS) {
          restrict(byVariable, layout.field(comparison.variable()), comparison, index);
        } else if (!(conjunct instanceof Term.Value value)
            || value.constant().value().signum() == 0) {
          others.add(conjunct);
        }
      }
      rests[index] = others.isEmpty() ? null : new Guard(others, compiler);
    }
    slices = joined(byVariable.values());
  }

  private static @Nullable Comparison comparison(Term term) {
    if (term instanceof Term.Read read) {
      return new Comparison(read.variable(), Operator.EQUAL, 1);
    }
    if (!(term instanceof Term.Call call)) {
      return null;
    }
    if (call.operator() == Operator.NOT && call.operands().get(0) instanceof Term.Read read) {
      return new Comparison(read.variable(), Operator.EQUAL, 0);
    }
    for (int side = 0; call.operator().isRelation() && side < 2; side++) {
      if (call.operands().get(side) instanceof Term.Read read
          && call.operands().get(1 - side) instanceof Term.Value value
          && value.type() != Type.DOUBLE) {
        return new Comparison(
            read.variable(),
            side == 0 ? call.operator() : call.operator().mirrored(),
            value.constant().value().numerator().longValue());
      }
    }
    return null;
  }

  private void restrict(
      Map<Integer, Slice> byVariable, StateLayout.Field field, Comparison comparison, int guard) {
    Slice slice = byVariable.get(comparison.variable());
    if (slice == null) {
      slice = new Slice(field.word(), field.shift(), field.bits(), new long[width << field.bits()]);
      Arrays.fill(slice.allowed(), -1);
      byVariable.put(comparison.variable(), slice);
    }
    for (int stored = 0; stored < 1 << field.bits(); stored++) {
      if (!comparison.relation().holds(Long.compare(field.low() + stored, comparison.bound()))) {
        slice.allowed()[stored * width + guard / Long.SIZE] &= ~(1L << guard);
      }
    }
  }

  /** Narrow variables that lie side by side share one look-up. */
  private Slice[] joined(Collection<Slice> ascending) {
    List<Slice> joined = new ArrayList<>();
    for (Slice next : ascending) {
      Slice last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (last != null
          && last.word() == next.word()
          && next.shift() >= last.shift() + last.bits()
          && next.shift() + next.bits() - last.shift() <= JOINED_BITS) {
        joined.set(joined.size() - 1, both(last, next));
      } else {
        joined.add(next);
      }
    }
    return joined.toArray(new Slice[0]);
  }

  private Slice both(Slice low, Slice high) {
    int offset = high.shift() - low.shift();
    int bits = offset + high.bits();
    long[] allowed = new long[width << bits];
    for (int stored = 0; stored < 1 << bits; stored++) {
      for (int w = 0; w < width; w++) {
        allowed[stored * width + w] =
            low.allowed()[(stored & ((1 << low.bits()) - 1)) * width + w]
                & high.allowed()[(stored >> offset) * width + w];
      }
    }
    return new Slice(low.word(), low.shift(), bits, allowed);
  }

  @Override
  public int find(long[] state, int[] found, boolean orUndefined) {
    int count = 0;
    for (int w = 0; w < width; w++) {
      long candidates = all[w];
      for (Slice slice : slices) {
        int stored = (int) (state[slice.word] >>> slice.shift) & ((1 << slice.bits) - 1);
        candidates &= slice.allowed[stored * width + w];
      }
      for (; candidates != 0; candidates &= candidates - 1) {
        int index = w * Long.SIZE + Long.numberOfTrailingZeros(candidates);
        Guard rest = rests[index];
        if (rest == null || rest.holds(state, orUndefined)) {
          found[count++] = index;
        }
      }
    }
    return count;
  }

  @Override
  public void requireValue(int index, long[] state) {
    Guard rest = rests[index];
    if (rest != null) {
      rest.run(state);
    }
  }
}
