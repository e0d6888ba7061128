package dev.fragmc.internal.analysis.lifting;

import dev.fragmc.internal.analysis.box.IntervalCells;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.numerics.SparsePattern;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Bounds one result of a {@link Relaxation}, or minus it, from above. The proof is a value for each
 * state at which no choice is worth more than 0: then no solution is greater. With no exit, no
 * average is greater than the greatest worth. The values come from policy iteration, in which each
 * state earns a little slack, so that rounding cannot spoil the check.
 */
final class Ceiling {
  /** The slack of a row, as a share of the size of its terms. */
  private static final double SLACK = 1e-12;

  /** More slack, as a share of a state's value: where that is solved finely, and where not. */
  private static final double FINE = 1e-26;

  private static final double COARSE = 4e-15;

  /** Values closer than this many times the fine slack are meant to be equal. */
  private static final double LEVEL = 1e7;

  /** The share of each possible transition that keeps a chain with no exit irreducible. */
  private static final double STIR = 1e-11;

  private static final double TRACE = 1e-60;

  private static final int MOST_ROUNDS = 150;
  private static final int MOST_TRAPS = 8;
  private static final int MOST_SETBACKS = 6;
  private static final int MOST_STALLS = 12;

  private final Relaxation chain;
  private final SparsePattern pattern;
  private final Monitor monitor;
  private final Policy policy;
  private final Values values;
  private final double rewardFactor;
  private final boolean average;

  /** The greatest size that each value has had in this box, where it may only tend to 0. */
  private final double[] peaks;

  private final double[] rises;
  private final double[] choice;

  /** The choices that a state may have to go back to. */
  private final double[] earlier;

  private final BitSet solved = new BitSet();
  private double gain;
  private double leastAverage;
  private long work;

  Ceiling(Relaxation chain, int result, int sign, int threads, Monitor monitor) {
    this.chain = chain;
    this.monitor = monitor;
    pattern = chain.pattern;
    policy = new Policy(chain, threads, monitor);
    average = chain.core.isAverage();
    values = new Values(pattern.rows() + chain.core.exits());
    rewardFactor = result < chain.core.wantedExits() ? 0 : sign;
    if (rewardFactor == 0) {
      values.set(pattern.rows() + result, sign);
    }
    peaks = new double[pattern.rows()];
    rises = new double[chain.longestChoice];
    choice = new double[chain.longestChoice];
    earlier = new double[policy.choices.length];
  }

  /** The bound in the relaxation's present box. */
  double bound() {
    leastAverage = Double.POSITIVE_INFINITY;
    for (int component = 0; component < chain.members.length; component++) {
      if (component % 256 == 0) {
        monitor.check();
      }
      Search search = new Search(component);
      if (!attempt(search) && search.isLost() && !search.direct) {
        policy.solver(component).directly(() -> attempt(new Search(search.component)));
      }
    }
    return average ? leastAverage : values.above(0);
  }

  private boolean attempt(Search search) {
    gain = solved.get(0) ? gain : 0;
    solved.set(search.component, search.run());
    if (!solved.get(search.component)) {
      giveUp(search.component);
    }
    return solved.get(search.component);
  }

  /** With nothing to earn inside, a component is worth at most the best of what follows it. */
  private void giveUp(int component) {
    double most = Double.NEGATIVE_INFINITY;
    for (int state : chain.members[component]) {
      most = chain.mostReward(state, rewardFactor) <= 0 ? most : Double.POSITIVE_INFINITY;
      for (int e = pattern.start(state); e < pattern.end(state); e++) {
        if (!chain.isInside(pattern.target(e), component) && ranges().high(label(e)) > 0) {
          most = Math.max(most, values.above(pattern.target(e)));
        }
      }
    }
    for (int state : chain.members[component]) {
      values.set(state, most == Double.NEGATIVE_INFINITY ? Double.POSITIVE_INFINITY : most);
      spread(state);
    }
  }

  private IntervalCells ranges() {
    return chain.labelling.cells();
  }

  private int label(int entry) {
    return chain.core.weights()[entry];
  }

  /** Gives a state a choice in which every weight that can be positive is. */
  private void spread(int state) {
    Menu menu = chain.menus[state];
    int offset = chain.offsets[state];
    Arrays.fill(policy.choices, offset, offset + menu.size(), 0);
    for (int weight = 0; weight < menu.weights; weight++) {
      Arrays.fill(rises, 0, menu.labels.length, 0);
      rises[weight] = 1;
      menu.choose(rises, choice);
      for (int i = 0; i < menu.size(); i++) {
        policy.choices[offset + i] += Math.min(choice[i], 1e100) / menu.weights;
      }
    }
  }

  private void findRises(int state) {
    int count = 0;
    for (int e = pattern.start(state); e < pattern.end(state); e++) {
      rises[count++] = values.rise(state, pattern.target(e));
    }
    if (count < chain.menus[state].labels.length) {
      rises[count] = rewardFactor;
    }
  }

  /** Policy iteration on one component, whose successors have their values. */
  private final class Search {
    private final int component;
    private final int[] members;
    private final double[] residuals;
    private final double[] slacks;

    /** Whether a weight can vanish, so that some choices may never lead out. */
    private boolean fragile;

    private int stalls;
    private int setbacks;
    private boolean direct;
    private double floor;
    private double inflation = 1;
    private boolean proved;

    /** Whether no row has much more than its slack. */
    private boolean tight;

    /** Whether the last step hardly moved any value. */
    private boolean settled;

    Search(int component) {
      this.component = component;
      members = chain.members[component];
      residuals = new double[members.length];
      slacks = new double[members.length];
    }

    boolean run() {
      if (!start()) {
        return false;
      }
      for (int round = 0, proofs = 0, traps = 0; round < MOST_ROUNDS && !isLost(); round++) {
        if (members.length > 16) {
          monitor.check();
        }
        direct = policy.isDirect(component);
        floor = members.length > 1 && (fragile || direct) ? FINE : COARSE;
        if (!improve(round == 0)) {
          return false;
        }
        if (fragile && average) {
          stir();
        }
        boolean warm = round > 0 || (!fragile && solved.get(component));
        if (warm && proved && (tight || settled || ++proofs > 3)) {
          return true;
        }
        if (fragile && !average && untrap() && (round == 0 || ++traps > MOST_TRAPS)) {
          return false;
        }
        // Ties take some small steps to break. Any more are lost in rounding.
        if (step(round) < 1e-9 * inflation && ++stalls > MOST_STALLS) {
          inflation *= 8;
        }
        if (fragile && !average) {
          level();
        }
      }
      return false;
    }

    private boolean start() {
      boolean finite = true;
      for (int state : members) {
        finite &= Double.isFinite(values.near(state));
        for (int e = pattern.start(state); e < pattern.end(state); e++) {
          fragile |= !(ranges().low(label(e)) > 0);
          int target = pattern.target(e);
          if (!chain.isInside(target, component) && !Double.isFinite(values.near(target))) {
            return false;
          }
        }
      }
      for (int state : members) {
        if (fragile || !finite) {
          values.set(state, 0);
          spread(state);
          keep(state, policy.choices, earlier);
        }
        peaks[state] = 0;
      }
      return true;
    }

    private void keep(int state, double[] from, double[] to) {
      int offset = chain.offsets[state];
      System.arraycopy(from, offset, to, offset, chain.menus[state].size());
    }

    /** Checks each row and takes better choices. It fails if a worth has no bound. */
    private boolean improve(boolean first) {
      proved = true;
      tight = true;
      double most = Double.NEGATIVE_INFINITY;
      for (int i = 0; i < members.length; i++) {
        int state = members[i];
        Menu menu = chain.menus[state];
        int offset = chain.offsets[state];
        findRises(state);
        double bound = menu.choose(rises, choice);
        if (!Double.isFinite(bound) || !Double.isFinite(values.near(state))) {
          return false;
        }
        most = Math.max(most, bound);
        boolean wary = fragile && !average;
        if (wary) {
          keep(state, policy.choices, earlier);
        }
        // A choice that is no better could close a cycle.
        boolean stays = wary && (first || bound <= 0);
        if (!stays) {
          System.arraycopy(choice, 0, policy.choices, offset, menu.size());
        }
        proved &= bound <= gain;
        aim(i, (stays ? menu.worth(rises, policy.choices, offset) : bound) - gain);
        work += 40 + 8L * menu.size();
      }
      leastAverage = Math.min(leastAverage, most);
      return true;
    }

    /** Sets a member's residual, by which the next step takes its worth to minus its slack. */
    private void aim(int i, double worth) {
      int state = members[i];
      slacks[i] = Math.max(slack(state), stalls > 0 ? slacks[i] : 0);
      if (stalls > 1 && !fragile) {
        // Between targets that tie, the best choice follows the rounding of other rows.
        double coarse = 1e2 * COARSE * policy.total(state) * Math.abs(values.near(state));
        slacks[i] = Math.max(slacks[i], Math.min(1e2 * worth, coarse));
      }
      double residual = worth + slacks[i];
      residuals[i] = Math.abs(residual) < slacks[i] / 2 && stalls > 0 ? 0 : residual;
      tight &= residual >= -30 * slacks[i];
    }

    private double slack(int state) {
      double terms = chain.menus[state].magnitude(rises, policy.choices, chain.offsets[state]);
      double total = policy.total(state);
      return inflation * (SLACK * (terms + Math.abs(gain)) + total * noise(state))
          + 1e3 * Menu.UNDERFLOW;
    }

    /** How far a solve may leave a value from where it should be. */
    private double noise(int state) {
      double size = Math.abs(values.near(state));
      peaks[state] = direct && !fragile ? 0 : Math.max(peaks[state], size);
      double shared = floor == FINE ? 0 : Math.abs(values.near(chain.components.root(component)));
      return floor * (size + shared + 1e-14 * peaks[state]) + 1e-290;
    }

    /** Makes a chain with no exit irreducible. That hardly matters if it has one closed class. */
    private void stir() {
      boolean split = policy.closedClasses(component) > 1;
      proved |= split;
      for (int i = 0; i < members.length; i++) {
        Menu menu = chain.menus[members[i]];
        int offset = chain.offsets[members[i]];
        for (int at = offset; at < offset + menu.weights; at++) {
          policy.choices[at] += (split ? STIR : TRACE) * earlier[at];
        }
        if (split) {
          findRises(members[i]);
          double worth = menu.worth(rises, policy.choices, offset);
          proved &= worth <= gain;
          aim(i, worth - gain);
        }
      }
    }

    /** Takes back the choices that never lead out, and says whether there were any. */
    private boolean untrap() {
      BitSet trapped = policy.trapped(component);
      for (int i = trapped.nextSetBit(0); i >= 0; i = trapped.nextSetBit(i + 1)) {
        int state = members[i];
        keep(state, earlier, policy.choices);
        findRises(state);
        aim(i, chain.menus[state].worth(rises, policy.choices, chain.offsets[state]));
      }
      return !trapped.isEmpty();
    }

    /** Moves the values to those of the choices, and gives the size of that step beside theirs. */
    private double step(int round) {
      double[] steps = policy.solve(component, residuals, setbacks == 0 ? 1e-5 : 1e-10);
      double moved = 0;
      double size = 0;
      double risen = 0;
      settled = !average;
      if (average) {
        centre(steps);
      }
      for (int i = 0; i < members.length; i++) {
        values.add(members[i], steps[i]);
        if (direct && !fragile && Math.abs(values.near(members[i])) < 1e-11 * Math.abs(steps[i])) {
          // Only rounding and slack are left of a value that was far greater.
          values.set(members[i], 0);
        }
        moved += Math.abs(steps[i]);
        risen += steps[i];
        size += Math.abs(values.near(members[i]));
        settled &= Math.abs(steps[i]) <= 1e-10 * Math.abs(values.near(members[i]));
      }
      gain += average ? steps[members.length] : 0;
      boolean fell =
          average ? steps[members.length] < -1e-4 * Math.abs(gain) : risen < -1e-4 * size;
      setbacks += !Double.isFinite(size) ? MOST_SETBACKS : fell && round > 0 ? 1 : 0;
      return moved / size;
    }

    /** With no exit only differences count, and an offset from earlier boxes would cost digits. */
    private void centre(double[] steps) {
      int anchor = 0;
      for (int state = 0; direct && state < members.length; state++) {
        anchor = steps[state] == 0 ? state : anchor;
      }
      double offset = values.near(anchor);
      for (int state : members) {
        values.add(state, -offset);
      }
    }

    /** Better choices never lower the values, so solves that keep doing that are too far off. */
    boolean isLost() {
      return setbacks >= MOST_SETBACKS;
    }

    /** States that can keep a path among them for ever pass only if their values are the same. */
    private void level() {
      boolean changed = members.length > 1;
      for (int sweep = 0; changed && sweep < MOST_ROUNDS; sweep++) {
        changed = false;
        for (int i = 0; i < members.length; i++) {
          int state = members[sweep % 2 == 0 ? i : members.length - 1 - i];
          for (int e = pattern.start(state); e < pattern.end(state); e++) {
            double rise = values.rise(state, pattern.target(e));
            if (rise > 0 && rise < LEVEL * inflation * noise(state)) {
              values.copy(pattern.target(e), state);
              changed = true;
            }
          }
        }
        work += 30L * members.length;
      }
    }
  }

  /** Lets each state vote by its time, where a unit of the bound is worth {@code factor}. */
  void vote(double factor, Votes votes) {
    double[] times = policy.times(solved);
    double[] wishes = new double[0];
    for (int state = 0; state < times.length; state++) {
      Menu menu = chain.menus[state];
      int offset = chain.offsets[state];
      double share = factor * Math.max(0, times[state]);
      findRises(state);
      for (int i = 0; i < menu.weights; i++) {
        // With no values to go by, all parameters that a state has are in question.
        rises[i] = Double.isFinite(rises[i]) ? rises[i] : i + 1;
      }
      menu.slopes(rises, policy.choices, offset, choice);
      boolean sure = solved.get(chain.components.of(state));
      for (int k = 0; k < menu.parameters.length; k++) {
        double place = policy.choices[offset + menu.labels.length + k];
        if (sure) {
          votes.add(menu.parameters[k], share * choice[k] + 1e-200, place);
        } else {
          votes.add(menu.parameters[k], share * (choice[k] + 1), 0);
          votes.add(menu.parameters[k], share * (choice[k] + 1), 1);
        }
      }
      for (int i = 0; i < menu.labels.length; i++) {
        if (!menu.tied[i]) {
          wishes = wishes.length > 0 ? wishes : new double[2 * chain.core.labels().length];
          wishes[2 * menu.labels[i] + (rises[i] > 0 ? 0 : 1)] += share * Math.abs(rises[i]);
        }
      }
      work += 40 + menu.cost();
    }
    if (wishes.length > 0) {
      chain.labelling.passBack(wishes, votes);
      work += chain.labelling.cost();
    }
  }

  /** Nominal nanoseconds, apart from those of the menus. */
  long work() {
    return work + policy.work();
  }
}
