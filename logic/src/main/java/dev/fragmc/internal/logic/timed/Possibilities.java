package dev.fragmc.internal.logic.timed;

import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.markov.Chain;
import dev.fragmc.internal.markov.States;
import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * From which states an until with bounds on time and reward can succeed, or can fail, with a
 * positive probability. Any delays are possible, so that follows from the graph and the levels.
 */
final class Possibilities {
  private final UntilChain part;
  private final Chain chain;
  private final Border border;
  private final boolean failing;
  private final int[] levelOf;
  private final BitSet open;
  private final BitSet free;

  Possibilities(UntilChain part, Border border, boolean failing) {
    this.part = part;
    this.border = border;
    this.failing = failing;
    chain = part.chain();
    levelOf = border.levelOf();
    open = part.open();
    free = withLevel(level -> level == 0);
  }

  BitSet states(Monitor monitor) {
    if (!border.isDelayed()) {
      return inside(Rational.ZERO, Rational.ZERO);
    }
    BitSet possible = new BitSet();
    for (Border.Ray ray : border.rays()) {
      monitor.check();
      BitSet level = withLevel(own -> own == ray.level());
      BitSet ends = States.both(beyond(ray.outcome(), ray.point()), level);
      // A border at time 0 leaves no time for a jump.
      possible.or(ray.point().time().signum() == 0 ? ends : chain.canReach(ends, level));
    }
    for (Border.Stretch stretch : border.stretches()) {
      monitor.check();
      possible.or(through(stretch));
    }
    return possible;
  }

  private BitSet through(Border.Stretch stretch) {
    BitSet ends = beyond(stretch.outcome(), stretch.middle());
    if (stretch.isBottom()) {
      ends.andNot(free);
      if (stretch.from().reward().signum() == 0) {
        // A reward of 0 is left behind with the very jump to a state that earns.
        return States.both(chain.canReach(ends, free), free);
      }
    }
    // A path ends inside a wedge if it visits a level on either side of it.
    BitSet low = withLevel(level -> level <= stretch.wedge());
    BitSet high = States.complement(low, part.size());
    BitSet last = chain.canReach(ends, open);
    return States.either(visiting(low, visiting(high, last)), visiting(high, visiting(low, last)));
  }

  private BitSet visiting(BitSet states, BitSet then) {
    return chain.canReach(States.both(states, then), open);
  }

  /** The states in which it is possible for a path that has come to the border. */
  private BitSet beyond(Border.Outcome outcome, Border.Point point) {
    return switch (outcome) {
      case MISSED -> failing ? States.all(part.size()) : new BitSet();
      case INSIDE -> ifStayed(inside(point.time(), point.reward()));
      case SHORT -> {
        Rational least = border.reward().low().value();
        BitSet ends = ifStayed(States.minus(inside(point.time(), least), free));
        if (failing) {
          ends.or(part.trappedIn(States.both(free, open)));
        }
        yield chain.canReach(ends, least.signum() == 0 ? free : open);
      }
    };
  }

  /** A path that left the open states on its way to the border has failed. */
  private BitSet ifStayed(BitSet states) {
    return failing ? States.either(states, part.absorbing()) : States.both(states, open);
  }

  private BitSet inside(Rational time, Rational reward) {
    BitSet underway = part.underway();
    if (!failing) {
      BitSet passable =
          border.reward().goesOnAfter(reward) ? underway : States.both(underway, free);
      return chain.canReach(part.goal(), border.time().goesOnAfter(time) ? passable : new BitSet());
    }
    if (border.time().high() != null) {
      return States.complement(part.goal(), part.size());
    }
    BitSet spending = border.reward().high() == null ? new BitSet() : States.minus(underway, free);
    return chain.canReach(States.either(part.lost(), spending), underway);
  }

  private BitSet withLevel(IntPredicate test) {
    BitSet states = new BitSet();
    for (int s = 0; s < levelOf.length; s++) {
      states.set(s, test.test(levelOf[s]));
    }
    return states;
  }
}
