package dev.fragmc.internal.analysis.monotone;

import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.algebra.Rounding;
import dev.fragmc.internal.analysis.box.Box;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.fixtures.RandomChain;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.logic.model.Column;
import dev.fragmc.internal.logic.model.LabelledChain;
import dev.fragmc.internal.logic.query.Query;
import dev.fragmc.internal.markov.States;
import dev.fragmc.internal.markov.core.Core;
import dev.fragmc.internal.numerics.Components;
import dev.fragmc.internal.runtime.CoredForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.Slice;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** One property of a random chain over p, q, r and c, as a closed form and with cores. */
public record Forms(CoredForm closed, CoredForm cored) {
  public static final List<String> PARAMETERS = List.of("p", "q", "r", "c");

  /** The first from a seed on that has a core and depends on a probability. */
  public static Forms random(long seed) {
    return LongStream.iterate(seed, next -> next + 1)
        .mapToObj(Forms::tried)
        .flatMap(Optional::stream)
        .filter(forms -> !forms.closed.usedParameters().get(0, 3).isEmpty())
        .findFirst()
        .orElseThrow();
  }

  private static Optional<Forms> tried(long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    RandomChain chain = RandomChain.of(random.nextLong(), 9, random.nextBoolean());
    Circuit circuit = chain.circuit();
    int[] rewards = chain.rewards();
    if (random.nextInt(3) == 0) {
      Arrays.setAll(
          rewards,
          s ->
              random.nextInt(3) > 0
                  ? rewards[s]
                  : circuit.subtract(circuit.parameter(0), rewards[s]));
    }
    List<Column> columns =
        List.of(
            new Column.Subset(chain.stay()),
            new Column.Subset(chain.goal()),
            new Column.Table(rewards));
    Document document =
        new Document(
            new Document.ModelSize(false, 1, 1, true, 1),
            circuit,
            List.of(),
            new LabelledChain(circuit, chain.chain(), States.of(0), columns),
            List.of());
    int kind = random.nextInt(5);
    Query until = measure(Query.Kind.UNTIL, 0, 1);
    Query earned = measure(Query.Kind.REWARD_UNTIL, 2, 1);
    Query query = kind < 2 ? until : kind == 2 ? earned : measure(Query.Kind.REWARD_RATE, 2);
    Entry entry = new Entry("", "P", false, new Entry.Deferred(""), query, List.of());
    Slice slice = new Slice(document, Point.of(PARAMETERS, Map.of()), -1, Rounding.NONE);
    if (!(slice.rederived(entry, Monitor.silent()).orElseThrow().entries().get(0).finding()
        instanceof Entry.Solved solved)) {
      return Optional.empty();
    }
    CoredForm closed = closed(solved.form().program());
    if (kind == 4) {
      // A slice would eliminate so small an average.
      Core core = Core.of(chain.chain().recurrent(circuit, 0, rewards));
      return core.states() < 2 || new Components(core.pattern()).count() > 1
          ? Optional.empty()
          : Optional.of(new Forms(closed, of(circuit, core)));
    }
    Document cored = slice.cored(entry, Numerics.defaults(), Monitor.silent()).orElseThrow();
    return cored.entries().get(0).finding() instanceof Entry.Cored found
        ? Optional.of(new Forms(closed, found.form()))
        : Optional.empty();
  }

  private static Query measure(Query.Kind kind, int... columns) {
    return new Query.Measure(
        kind, Arrays.stream(columns).<Query>mapToObj(Query.Atom::new).toList(), List.of());
  }

  public static CoredForm closed(Program program) {
    Circuit circuit = new Circuit(program.parameters(), false);
    return new CoredForm(
        circuit, circuit.declaredParameters(), program.copyTo(circuit)[0], List.of(), new Naming());
  }

  /** The form that is the only result of a core. */
  public static CoredForm of(Circuit circuit, Core core) {
    int node = circuit.unknown("core");
    CoredForm.Stage stage = new CoredForm.Stage(core, new int[] {circuit.left(node)});
    return new CoredForm(circuit, circuit.declaredParameters(), node, List.of(stage), new Naming());
  }

  /** A point of a box, which is often near a face but on none. */
  public static Rational[] pointIn(Box box, Random random) {
    Rational[] point = new Rational[box.size()];
    for (int i = 0; i < point.length; i++) {
      Rational share = Rational.of(Math.max(1, Math.min(999, random.nextInt(-500, 1500))), 1000);
      Rational low = Rational.ofDecimal(box.lows()[i]);
      point[i] = low.add(share.multiply(Rational.ofDecimal(box.highs()[i]).subtract(low)));
    }
    return point;
  }
}
