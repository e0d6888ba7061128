package dev.fragmc.internal.checker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.internal.abstraction.Cut;
import dev.fragmc.internal.abstraction.Strategy;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fragmenter.StartRule;
import dev.fragmc.internal.solvers.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class SweepTest {
  private static List<Sweep.Trial> sweep(String properties, @Nullable Duration limit) {
    Sweep sweep = new Sweep(Models.build(Models.RUIN, properties), Settings::defaults, limit);
    sweep.add(
        "elimination",
        Strategy.defaults(),
        List.of(Cut.Method.THRESHOLD),
        List.of(StartRule.FIRST, StartRule.HUB),
        new int[] {1, 2, 5},
        Monitor.silent());
    List<Sweep.Trial> trials = new ArrayList<>();
    sweep.run(Monitor.silent(), trials::add);
    return trials;
  }

  @Test
  void everySettingIsTriedAndGivesTheSameFunction() {
    List<Sweep.Trial> trials = sweep("P=? [ F top ]", null);
    assertEquals(List.of(1, 2, 5, 1, 2, 5), trials.stream().map(Sweep.Trial::alpha).toList());
    double fewest = Sweep.best(trials).orElseThrow().operations();
    for (Sweep.Trial trial : trials) {
      assertEquals(Models.win(0.6), Models.valueAt(trial.entry(), 0.6), 1e-14);
      assertEquals(trial.alpha(), trial.entry().reports().get(0).alpha());
      assertTrue(fewest <= trial.operations());
    }
  }

  @Test
  void aLimitIsNoFaultButAnUnsupportedPropertyIs() {
    List<Sweep.Trial> trials = sweep("P=? [ F top ]; T=? [ G top ]", Duration.ofNanos(1));
    assertEquals(Optional.empty(), Sweep.best(trials));
    assertEquals(12, trials.size());
    assertEquals(6, trials.stream().filter(trial -> trial.fault().isPresent()).count());
  }
}
