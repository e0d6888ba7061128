package dev.fragmc.internal.language;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.language.explore.EarlyStop;
import dev.fragmc.internal.language.syntax.Source;
import dev.fragmc.internal.language.typed.GivenValues;
import dev.fragmc.internal.language.typed.ModelFormat;
import dev.fragmc.internal.logic.model.Requirement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** DRN and PRISM's explicit files. */
class ListedFormatsTest {
  /** From state 1, a try succeeds with probability p, so there are 1/p of them. */
  private static final String DRN =
      """
      // A comment
      @type: DTMC
      @value_type: parametric
      @parameters
      p q\s
      @placeholders
      $0 : (-1 * (p+(-1)))/(1)
      @reward_models
       cost\s
      @nr_states
      3
      @nr_choices
      3
      @model
      state 0 [0, 0] "all done" deadlock
      //[\t& n=-4]
      \taction __NOLABEL__ [0, 0]
      \t\t0 : 1
      state 1 [3/2, -q^2+1] init
      //[!ok\t& n=7]
      \taction try [0, 2]
      \t\t0 : p
      \t\t1 : $0
      state 2 [0, 0] apart
      //[!ok\t& n=9]
      \taction 0 [0, 0]
      \t\t2 : 1
      """;

  private static final Map<String, String> EXPLICIT =
      new TreeMap<>(
          Map.of(
              ".tra",
                  "# Transitions (CTMC)\n3 4\n1 0 2*p go\n1 2 (q + 1) / 2\n0 0 1\n1 2 5e-1 stop\n",
              ".lab", "# Labels\n0=\"init\" 1=\"deadlock\" 2=\"won\"\n0: 2\n1: 0\n",
              ".sta", "# States\n(n,ok)\n0:(-4,true)\n1:(7,false)\n2:(9,false)\n",
              "1.srew", "# Reward structure \"time\"\n# State rewards\n3 1\n1 1\n",
              "2.trew", "# Reward structure: \"fee\"\n3 3\n1 0 9\n1 2 0\n1 2 18\n"));

  private static final GivenValues POINT = Checked.at(Map.of("p", "1/2", "q", "1/2"));

  @TempDir Path folder;

  private static List<String> values(Source model, String properties, GivenValues given) {
    Checked checked = new Checked(model, properties, given, EarlyStop.EXPLORED_WHOLE, true);
    return IntStream.range(0, checked.specification.questions().size())
        .mapToObj(i -> checked.value(i).toString())
        .toList();
  }

  private static List<String> values(String model, String properties) {
    return values(new Source("<model>", model), properties, POINT);
  }

  private static Source explicit(Path folder, String ending, UnaryOperator<String> change)
      throws IOException {
    for (Map.Entry<String, String> file : EXPLICIT.entrySet()) {
      Files.writeString(
          folder.resolve("m" + file.getKey()),
          file.getKey().equals(ending) ? change.apply(file.getValue()) : file.getValue());
    }
    return ModelFormat.read(folder.resolve("m.tra"));
  }

  @Test
  void drnGivesLabelsRewardsAndVariables() {
    assertEquals(
        List.of("3", "5.5", "0.5", "0.75", "1", "1"),
        values(
            DRN,
            "R{1}=? [ F \"all done\" ]; R{\"cost\"}=? [ F \"deadlock\" ]; P=? [ X ok & n=-4 ]; P=?"
                + " [ F<=2 state=0 ]; filter(count, \"init\"); n=7"));
  }

  @Test
  void spacesAtTheEndsOfLinesChangeNothing() {
    assertEquals(List.of("5.5"), values(DRN.replace("\n", "   \n"), "R{\"cost\"}=? [ F ok ]"));
  }

  @Test
  void aParameterCanBeFixed() {
    GivenValues given = new GivenValues(Map.of("p", "1/10"), List.of(), Map.of());
    assertEquals(List.of("15"), values(new Source("m.DRN", DRN), "R{1}=? [ F ok ]", given));
  }

  @Test
  void aCtmcEarnsAnActionsRewardOnEachJump() {
    String ctmc =
        """
        @type: CTMC
        @reward_models
        r
        @nr_states
        2
        @model
        state 0 !5 init [4]
        action 0 [3]
        0 : 1
        1 : 4
        state 1 !1 end
        action 0
        1 : 1
        """;
    assertEquals(List.of("4.75"), values(ctmc, "R=? [ F \"end\" ]"));
    assertFault(
        "9:5: the rates sum to 5 in state (state=0), whose exit rate is given as 7",
        () -> values(ctmc.replace("!5", "!7"), "1"));
  }

  @Test
  void anMdpWithOneChoiceIsAChainAndRowsAreChecked() {
    String mdp =
        """
        @type: MDP
        @parameters
        p q
        @nr_states
        2
        @model
        state 0 init
        action a
        0 : p
        1 : q
        state 1 init
        action a
        0 : 0.333333
        1 : 0.666666
        """;
    assertEquals(List.of("1/3"), values(mdp, "filter(min, P=? [ X state=0 ], \"init\")"));
    assertEquals(
        List.of("model:9:5"),
        new Checked(mdp, "1")
            .space.model().requirements().stream()
                .filter(one -> one.kind() == Requirement.Kind.SUM)
                .map(Requirement::origin)
                .toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          DTMC          | POMDP           | 2:8: the model type 'POMDP' is not supported
          parametric    | double-interval | 3:14: the value type 'double-interval' is not supported
          @nr_choices   | @nr_choice      | 12:1: unknown section @nr_choice; did you mean '@nr_choices'?
          ` cost `      | cost            | 15:9: this lists 2 rewards, but @reward_models names 1
          1 : $0        | 1 : $7          | 23:7: the placeholder $7 is not defined
          1 : $0        | 3 : $0          | 23:3: there is no state 3
          1 : $0        | action b        | 23:3: state 1 has a second choice
          1 : $0        | 1 : -1/2        | 23:7: the probability is -0.5 in state (state=1, ok=false, n=7)
          1 : $0        | 1 : 1/(p-p)     | 23:7: division by zero in state (state=1
          1 : $0        | 1 : 0,5         | 23:8: a number has no comma
          1 : $0        | 1 : [0.1, 0.2]  | 23:7: intervals are not supported
          1 : $0        | 1 : nan         | 23:7: a value must be finite
          1 : $0        | 1 : 1-n         | 23:9: 'n' is not listed under @parameters
          state 2       | state 1         | 24:7: expected state 2
          ` init`       | ``              | 14:7: no state is initial
          """)
  void aFaultOfDrnHasItsLineAndCause(String from, String to, String message) {
    assertFault(message, () -> values(DRN.replace(from, to), "1"));
  }

  @Test
  void aFileThatIsCutShortIsRefused() {
    assertFault("ends after 2 states", () -> values(DRN.substring(0, DRN.indexOf("state 2")), "1"));
    assertFault(
        "ends before the transitions of state 2",
        () -> values(DRN.substring(0, DRN.indexOf("\t\t2 : 1")), "1"));
  }

  /** State 1 is left at the rate 1 + 3/4 + 1/2. */
  @Test
  void theFilesBesideATraAreFound() throws IOException {
    assertEquals(
        List.of("4/9", "4/9", "8", "5/9", "7/9"),
        values(
            explicit(folder, "", text -> text),
            "P=? [ F \"won\" ]; R{\"time\"}=? [ F n!=7 ]; R{\"fee\"}=? [ F n!=7 ]; P=? [ F"
                + " \"deadlock\" & !ok ]; 1 - P=? [ F state=2 ] * 2/5",
            POINT));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "dtmc\n2 3\n0 0.75:0 0.25:1:go\n1 1:1\n",
        "dtmc\n0 0 0.75\n0 1 0.25\n1 1 1\n",
        "2 2 3\n0 0 0 3/4 a\n0 0 1 1/4 a\n1 0 1 1\n",
        "# Transitions (CTMC)\n2 1\n0 1 .25\n"
      })
  void everyFormOfATraIsRead(String tra) {
    assertEquals(List.of("4"), values(tra, "T=? [ F state=1 ]"));
  }

  @Test
  void anAmbiguousTransitionRewardFailsOnlyItsStructure() throws IOException {
    Source model = explicit(folder, "2.trew", text -> text.replace("1 2 0", "0 0 0"));
    assertEquals(
        List.of("4/9", "4/9"), values(model, "P=? [ F \"won\" ]; R{\"time\"}=? [ F n!=7 ]", POINT));
    assertFault(
        "m2.trew:5:1: several transitions lead from state 1 to state 2",
        () -> values(model, "R{\"fee\"}=? [ F n!=7 ]", POINT));
  }

  @Test
  void stormsLabelsAreRead() throws IOException {
    Source model =
        explicit(folder, ".lab", text -> "#DECLARATION\ninit won\n#END\n0 won\n1 init\n");
    assertEquals(List.of("4/9"), values(model, "P=? [ F \"won\" ]", POINT));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          .tra   | 3 4     | 3 5     | m.tra:2:1: this announces 5 transitions, but the file has 4
          .tra   | CTMC    | IDTMC   | the model type 'IDTMC' is not supported
          .tra   | 0 0 1   | 0 3 1   | m.tra:5:3: there is no state 3
          .tra   | 0 0 1   | 0 0 1 1 | m.tra:5:7: expected the end of the line
          .lab   | 0: 2    | 0: 3    | m.lab:3:4: this label is not declared
          .sta   | 7,false | 7,0     | m.sta:4:6: 'ok' must be true or false
          1.srew | 3 1     | 4 1     | m1.srew:3:1: this is for 4 states
          2.trew | 1 0 9   | 1 1 9   | m2.trew:3:1: there is no transition from state 1 to state 1
          """)
  void aFaultOfAnExplicitFileHasItsLineAndCause(
      String ending, String from, String to, String message) throws IOException {
    Source model = explicit(folder, ending, text -> text.replace(from, to));
    assertFault(message, () -> values(model, "1", POINT));
  }

  @Test
  void aDamagedFileIsReadOrRefused() throws IOException {
    Random random = new Random(14);
    List<String> endings = List.copyOf(EXPLICIT.keySet());
    int refused = 0;
    int tries = 900;
    for (int i = 0; i < tries; i++) {
      Source model =
          i % 3 == 0
              ? explicit(
                  folder,
                  endings.get(random.nextInt(endings.size())),
                  text -> damaged(text, random))
              : new Source("m.drn", damaged(DRN, random));
      try {
        new Checked(model, "R{2}=? [ F state=0 ]", POINT, EarlyStop.EXPLORED_WHOLE, true);
      } catch (FragmcException e) {
        assertEquals(FragmcException.Kind.INPUT, e.kind(), e.getMessage());
        refused++;
      }
    }
    assertTrue(refused > tries / 4 && refused < tries, refused + " were refused");
  }

  private static String damaged(String text, Random random) {
    String[] pieces = {
      "",
      "\n",
      " ",
      "[",
      "]",
      "(",
      ")",
      ":",
      ",",
      "\"",
      "$",
      "@",
      "!",
      "#",
      "//",
      "-",
      "^",
      "/0",
      "e",
      "=",
      "&",
      "99999999999",
      "0",
      "p"
    };
    int at = random.nextInt(text.length());
    int end =
        random.nextInt(20) == 0 ? text.length() : Math.min(text.length(), at + random.nextInt(4));
    String once =
        text.substring(0, at) + pieces[random.nextInt(pieces.length)] + text.substring(end);
    return once.isEmpty() || random.nextInt(3) > 0 ? once : damaged(once, random);
  }

  private static void assertFault(
      String message, org.junit.jupiter.api.function.Executable reading) {
    String found = assertThrows(FragmcException.class, reading).getMessage();
    assertTrue(found.contains(message), found);
  }
}
