package dev.fragmc.internal.runtime.code;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.Observer;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Naming;
import dev.fragmc.internal.algebra.Program;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.runtime.ClosedForm;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExportTest {
  /** Keeps the warnings, and stops its run once writing is under way if it is told to. */
  private static final class Watcher implements Observer {
    final Monitor monitor = new Monitor(this, null);
    final List<String> warnings = new ArrayList<>();
    boolean stops;

    @Override
    public void warning(String message) {
      warnings.add(message);
    }

    @Override
    public void progress(long done, long total) {
      if (stops && done > 0) {
        monitor.stop();
      }
    }
  }

  private static Export export(int length, String threshold) {
    Circuit circuit = new Circuit(List.of("p"), false);
    int node = Circuit.ONE;
    for (int i = 0; i < length; i++) {
      node = circuit.add(Circuit.ONE, circuit.multiply(node, circuit.parameter(0)));
    }
    Entry.Solved solved =
        new Entry.Solved(
            new ClosedForm(new Program(circuit, node), new Naming()),
            new Entry.Comparison(Operator.LESS, Constant.of(Rational.parse(threshold))));
    List<Entry> entries =
        List.of(new Entry("cost", "R<t [ F done ]", true, solved, null, List.of()));
    Document.ModelSize size = new Document.ModelSize(false, length, length, true, length);
    return new Export(
        "model", new Document(size, circuit, List.of(), null, entries), entries, false);
  }

  @ParameterizedTest
  @EnumSource(Export.Language.class)
  void writingStopsPartWay(Export.Language language) {
    Watcher watcher = new Watcher();
    watcher.stops = true;
    Export export = export(5_000, "2");
    String message =
        assertThrows(FragmcException.class, () -> export.text(language, watcher.monitor))
            .getMessage();
    assertTrue(message.contains("interrupted while writing the code"), message);
  }

  @Test
  void onlyAThresholdBeyondDoublesGetsAWarning() {
    Watcher watcher = new Watcher();
    export(1, "1e308").text(Export.Language.C, watcher.monitor);
    assertEquals(List.of(), watcher.warnings);
    export(1, "1e309").text(Export.Language.C, watcher.monitor);
    assertTrue(watcher.warnings.get(0).contains("the threshold of cost is beyond the range"));
  }
}
