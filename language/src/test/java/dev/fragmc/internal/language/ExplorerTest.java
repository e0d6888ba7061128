package dev.fragmc.internal.language;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.Observer;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.language.explore.CodeCompiler;
import dev.fragmc.internal.language.explore.Columns;
import dev.fragmc.internal.language.explore.CompiledModel;
import dev.fragmc.internal.language.explore.EarlyStop;
import dev.fragmc.internal.language.explore.Explorer;
import dev.fragmc.internal.language.explore.Rows;
import dev.fragmc.internal.language.explore.StateGenerator;
import dev.fragmc.internal.language.explore.StateSpace;
import dev.fragmc.internal.language.explore.StateStore;
import dev.fragmc.internal.language.explore.Successors;
import dev.fragmc.internal.language.syntax.Parsing;
import dev.fragmc.internal.language.syntax.Place;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.syntax.Type;
import dev.fragmc.internal.language.typed.GivenValues;
import dev.fragmc.internal.language.typed.Observable;
import dev.fragmc.internal.language.typed.Term;
import dev.fragmc.internal.language.typed.TypedModel;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.markov.Matrix;
import dev.fragmc.internal.markov.States;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class ExplorerTest {
  private static final String COUNTERS =
      "dtmc const double p; module a x:[0..29]; [] x<29 -> p/(x+1):(x'=x+1) + 1-p/(x+1):(x'=0);"
          + " endmodule module b = a [x=y] endmodule module c = a [x=z] endmodule";

  /** A format with no commands: a matrix, whose row number is the only variable. */
  private record Listed(RandomChain chain) implements TypedModel {
    @Override
    public boolean continuous() {
      return chain.chain().isContinuous();
    }

    @Override
    public List<String> parameters() {
      return List.of();
    }

    @Override
    public List<Variable> variables() {
      return List.of(new Variable("s", Type.INT, 0, chain.states() - 1, 0));
    }

    @Override
    public List<Rewards> rewards() {
      return List.of();
    }

    @Override
    public Place place() {
      return new Place(new Source("matrix", ""), 0);
    }

    @Override
    public StateGenerator generator(CodeCompiler compiler, Rows rows, Monitor monitor) {
      Rational[][] dense = chain.dense();
      return new StateGenerator() {
        @Override
        public void initialStates(Consumer<long[]> sink) {
          sink.accept(new long[] {0});
        }

        @Override
        public Expander newExpander() {
          return (state, out, mayCreate) -> {
            int[] row =
                rows.checked(
                    Stream.of(dense[(int) state[0]]).mapToInt(rows.circuit()::constant).toArray(),
                    target -> place(),
                    state);
            IntStream.range(0, row.length)
                .filter(t -> row[t] != Circuit.ZERO)
                .forEach(t -> out.add(new long[] {t}, row[t]));
            return true;
          };
        }

        @Override
        public ToIntFunction<long[]> rewards(Observable.Earnings earnings) {
          return state -> rows.circuit().constant(chain.rewardValues()[(int) state[0]]);
        }
      };
    }
  }

  private static StateSpace explore(TypedModel model, int threads, Monitor monitor) {
    return Explorer.explore(
        new CompiledModel(model, new Circuit(model.parameters(), true), true, Monitor.silent()),
        new EarlyStop(Term.Value.FALSE, 0),
        Long.MAX_VALUE,
        threads,
        monitor);
  }

  private static TypedModel read(String model) {
    return Checked.read(model, "", GivenValues.NONE, Monitor.silent()).model();
  }

  @Property(seed = "1", tries = 100)
  void everyFormatGivesTheChainThatItDescribes(@ForAll long seed, @ForAll boolean continuous) {
    RandomChain chain = RandomChain.of(seed, 20, continuous);
    Rational[][] dense = chain.dense();
    for (TypedModel model : List.of(new Listed(chain), read(chain.prismText()))) {
      StateSpace space = explore(model, 1, Monitor.silent());
      Circuit circuit = space.model().circuit();
      Matrix matrix = space.chain().matrix();
      Column rewards =
          new Columns(space, Monitor.silent())
              .of(new Observable.Earnings(read(chain.prismText()).rewards().get(0), true));
      assertEquals(
          chain.chain().matrix().reachable(States.of(0), States.all(chain.states())).cardinality(),
          matrix.rows());
      for (int s = 0; s < matrix.rows(); s++) {
        Rational[] row = new Rational[dense.length];
        Arrays.fill(row, Rational.ZERO);
        for (int e = matrix.start(s); e < matrix.end(s); e++) {
          row[(int) space.state(matrix.target(e))[0]] =
              circuit.constantAt(matrix.weight(e)).value();
        }
        assertArrayEquals(dense[(int) space.state(s)[0]], row);
        assertEquals(
            chain.rewardValues()[(int) space.state(s)[0]],
            circuit.constantAt(rewards.at(s)).value());
      }
    }
  }

  @Test
  void progressIsACountWithNoTotal() {
    List<long[]> reports = new ArrayList<>();
    Observer observer =
        new Observer() {
          @Override
          public void progress(long done, long total) {
            reports.add(new long[] {done, total});
          }
        };
    assertEquals(27_000, explore(read(COUNTERS), 1, new Monitor(observer, null)).states().size());
    assertFalse(reports.isEmpty());
    assertTrue(reports.stream().allMatch(report -> report[0] > 0 && report[1] == 0));
  }

  @Test
  void everyStepEndsWithTheRun() {
    Monitor stopped = Monitor.silent();
    stopped.stop();
    TypedModel model = read(COUNTERS);
    StateSpace space = explore(model, 1, Monitor.silent());
    for (Runnable step :
        List.<Runnable>of(
            () -> Parsing.model(new Source("model", COUNTERS), stopped, file -> file),
            () -> new CompiledModel(model, new Circuit(model.parameters(), true), true, stopped),
            () -> new Columns(space, stopped).of(Observable.Builtin.RANK))) {
      assertEquals(
          FragmcException.Kind.LIMIT, assertThrows(FragmcException.class, step::run).kind());
    }
  }

  @Test
  void oneStateWithEndlessCombinationsEndsWithTheRun() {
    String copies =
        IntStream.range(0, 60)
            .mapToObj(i -> "module m" + i + " = m [x=x" + i + "] endmodule ")
            .collect(Collectors.joining());
    TypedModel model =
        read("dtmc module m x:bool; [go] true -> 0:(x'=true) + 1:true; endmodule " + copies);
    Monitor monitor = Monitor.silent();
    CompiledModel compiled = new CompiledModel(model, new Circuit(List.of(), true), true, monitor);
    monitor.stop();
    assertThrows(
        FragmcException.class,
        () -> compiled.generator().newExpander().expand(new long[1], new Successors(1), true));
  }

  @Property(seed = "2", tries = 30)
  void aStoreNumbersStatesAsAMapWould(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int width) {
    Random random = new Random(seed);
    StateStore store = new StateStore(width);
    Map<List<Long>, Integer> numbers = new HashMap<>();
    for (int i = 0; i < 6000; i++) {
      long[] state = random.longs(width, -40, 40).map(word -> word << 50).toArray();
      int number =
          numbers.computeIfAbsent(Arrays.stream(state).boxed().toList(), key -> numbers.size());
      assertEquals(number, store.add(state, 0));
      assertArrayEquals(state, store.read(number, new long[width]));
    }
  }
}
