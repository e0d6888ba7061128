package dev.fragmc.internal.checker;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.Question;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SelectionTest {
  private static final String FILE =
      "\"win\": P=? [ F x=6 ]; P=? [ F x=0 ]; \"top\": P=? [ X top ]; \"no win\": 1-\"win\"";

  private static List<String> titles(String... texts) {
    return new Selection(
            Models.input(Models.RUIN, FILE),
            Stream.of(texts).map(text -> new Source("<property>", text)).toList(),
            Monitor.silent())
        .specification().questions().stream()
            .map(question -> question.name().isEmpty() ? question.text() : question.name())
            .toList();
  }

  @Test
  void aModelsOwnPropertyComesBeforeAVariableOfItsName() {
    String model =
        """
        {"jani-version": 1, "type": "dtmc", "variables": [{"name": "x", "type": "bool"}],
         "automata": [{"name": "a", "locations": [{"name": "l"}], "initial-locations": ["l"], "edges": []}],
         "system": {"elements": [{"automaton": "a"}]},
         "properties": [{"name": "w", "expression": 1}, {"name": "x", "expression": 2}]}
        """;
    Input input = new Input(new Source("model", model), List.of(), Map.of(), List.of());
    Selection selection =
        new Selection(input, List.of(new Source("<property>", "x")), Monitor.silent());
    assertEquals(
        List.of("2"), selection.specification().questions().stream().map(Question::text).toList());
  }

  @Test
  void namesAndNumbersPick() {
    assertEquals(List.of("no win", "P=? [ F x=0 ]", "x>1"), titles("no win", "x>1", "#2"));
    assertEquals(List.of("top"), titles("#3"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"top", "2", "\"win\"", "p"})
  void aValidPropertyIsAddedThoughItCouldBeAPick(String text) {
    assertEquals(List.of("win", "P=? [ F x=0 ]", "top", "no win", text), titles(text));
  }

  @ParameterizedTest
  @ValueSource(strings = {"#0", "#5", "lose"})
  void aPickOfNothingIsRefused(String text) {
    assertTrue(
        assertThrows(FragmcException.class, () -> titles(text))
            .getMessage()
            .contains("no property"));
  }
}
