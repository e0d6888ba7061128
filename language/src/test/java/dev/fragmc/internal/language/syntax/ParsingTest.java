package dev.fragmc.internal.language.syntax;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.Workers;
import dev.fragmc.internal.language.typed.GivenValues;
import dev.fragmc.internal.language.typed.Specification;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The trees, errors and limits of the parser. Expected readings are written with all brackets. */
class ParsingTest {
  private static final String MODULE = "module m s : [0..1]; endmodule ";

  /** The tree of a properties file, without positions. */
  private static String tree(String text) {
    return Parsing.properties(new Source("f", text), Monitor.silent()).properties().stream()
        .map(property -> property.body().toString())
        .collect(Collectors.joining("; "))
        .replaceAll("place=f:\\d+:\\d+|source=[\\w.@]+, offset=\\d+", "");
  }

  private static Specification read(String model, String properties) {
    return Workers.onDeepStack(
        () ->
            Specification.read(
                new Source("f", model),
                List.of(new Source("p", properties)),
                new GivenValues(Map.of(), List.of(), null),
                Monitor.silent()));
  }

  private static String refusal(String model, String properties) {
    return Failures.firstLine(assertThrows(FragmcException.class, () -> read(model, properties)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          a => b <=> c | d & !e = f < g + h * -i ^ j # a => (b <=> (c | (d & (!(e = (f < (g + (h * ((-i) ^ j)))))))))
          a ? b ? c : d : e                # a ? (b ? c : d) : e
          x<-1.5e+1                        # x < (-(15.0))
          P=? [ F=1 ]                      # P=? [ ((F)=1) ]
          P=? [ F=1 a ]                    # P=? [ F=(1) (a) ]
          P=? [ X=1 U a ]                  # P=? [ ((X)=1) U (a) ]
          P=? [ X=1 U<=5 U=2 ]             # P=? [ ((X)=1) U<=(5) ((U)=2) ]
          P=? [ F<=5 U=1 ]                 # P=? [ F<=(5) ((U)=1) ]
          P=? [ F<=k-1 -x>0 ]              # P=? [ F<=(k-1) (-x>0) ]
          P=? [ F<=T P>0.5 [ G a ] ]       # P=? [ F<=(T) (P>0.5 [ G a ]) ]
          P=? [ F x=S {a} ]                # P=? [ F (x=(S)) {a} ]
          P=? [ C=1 U a ]                  # P=? [ ((C)=1) U a ]
          P>=A [ F a ]                     # P>=(A) [ F a ]
          P>=A [ F a ] & A [ G b ]         # (P>=(A) [ F a ]) & (A [ G b ])
          P>E [ F a ] ? 1 : 0 [ F b ]      # P>((E [ F a ]) ? 1 : 0) [ F b ]
          P>a & b ? 1 : 0 [ F b ]          # P>((a & b) ? 1 : 0) [ F b ]
          S>0 & P>0.5 [ F a ]              # ((S)>0) & (P>0.5 [ F a ])
          S>0 ? P>0.5 [ F a ] : b          # ((S)>0) ? (P>0.5 [ F a ]) : b
          R max {1} min =? [ F min>max ]   # R{1}=? [ F (min)>(max) ]
          P=? [ F a ] P=? [ F b ]          # P=? [ F a ]; P=? [ F b ]
          """)
  void readsAsItsBracketedForm(String text, String bracketed) {
    assertEquals(tree(bracketed), tree(text));
  }

  /** Whatever a variable is called, a formula over it has the same tree. */
  @Property(tries = 300, seed = "1")
  void theLettersOfOperatorsCanBeNames(@ForAll Random random) {
    String template = measure(random, 2);
    String letters = "PRSTEAXFGUW";
    String letter = String.valueOf(letters.charAt(random.nextInt(letters.length())));
    assertEquals(
        tree(template.replace("@", "v")).replace("name=v,", "name=" + letter + ","),
        tree(template.replace("@", letter)),
        template);
  }

  private static String measure(Random random, int depth) {
    String bound = pick(random, "", "<=5", "[1,2]", "<=@", "{1}<=@+1");
    String last = formula(random, depth);
    return pick(random, "P=?", "P>0.5", "Pmin>=@", "P<@*@")
        + " [ "
        + pick(random, "F" + bound, "X G" + bound, formula(random, depth) + " U" + bound)
        + " "
        + last
        + " ]";
  }

  private static String formula(Random random, int depth) {
    String first =
        depth > 0 && random.nextInt(3) == 0
            ? measure(random, depth - 1)
            : pick(random, "@>1", "@=@", "!@", "1<@*2", "min(@,1)=0");
    return random.nextInt(3) == 0 ? first + " & " + formula(random, depth) : first;
  }

  private static String pick(Random random, String... options) {
    return options[random.nextInt(options.length)];
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          module n [] s=0 -> 1-:true; endmodule      # true # f:2:22: expected an expression but found ':'
          module n [] nope -> true; [] s= -> true; endmodule # true # f:2:33: expected an expression but found '->'
          rewards s=0 : ; endrewards                 # ) # f:2:15: expected an expression but found ';'
          module n [] true -> true endmodule         # true # f:2:26: expected ';' or '+' but found 'endmodule'
          modul n endmodule                          # true # f:2:1: syntax error at 'modul'; did you mean 'module'?
          const int k = 1.;                          # true # f:2:16: unexpected character '.', U+002E (full stop)
          label "a = true;                           # true # f:2:7: this quotation mark is not closed on its line
          module n [] s=0 -> true; [] s<=>0 -> true; endmodule # true # f:2:29: '<=>' needs a bool here, not an int
          const k = 1;  # P=? [ X=1 U s + ]         # p:1:17: expected an expression but found ']'
          const k = 1;  # P>0.5 [ F s=1             # p:1:14: expected ']' but found the end of the text
          const k = 1;  # sqrt(4, 5)                # p:1:1: unknown function 'sqrt'
          """)
  void anErrorStandsAtItsCause(String secondLine, String properties, String message) {
    assertEquals(message, refusal("dtmc " + MODULE + "\n" + secondLine, properties));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          (       # )
          floor(  # )
          -       # +1
          -----(  # )
          s=0?    # :1
          P>0 [ X # ]
          (a U    # )
          (F<=    # a)
          P>      # [a]
          """)
  void nestingBeyondTheLimitIsRefused(String opening, String closing) {
    String text = (opening + " ").repeat(10_000) + "1" + closing.repeat(10_000);
    assertTrue(refusal("dtmc " + MODULE, text).endsWith("beyond the limit of 2,000 levels"));
  }

  @Test
  void soIsNestingWithoutBracketsOrInAModel() {
    String deep = "(".repeat(10_000) + "m" + ")".repeat(10_000);
    for (String message :
        List.of(
            refusal("dtmc " + MODULE, "P=? [ " + "true U ".repeat(10_000) + "true ]"),
            refusal("dtmc " + MODULE, "P=? [ " + "X ".repeat(10_000) + "true ]"),
            refusal("dtmc " + MODULE + "system " + deep + " endsystem", ""),
            refusal("dtmc " + MODULE + "rewards true : " + deep + "; endrewards", ""))) {
      assertTrue(message.endsWith("beyond the limit of 2,000 levels"), message);
    }
  }

  /** "Aa" and "BB" have one hash code, and the vocabulary grows several times. */
  @Test
  void namesStayApart() {
    List<String> names = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      names.addAll(List.of("Aa" + i, "BB" + i));
    }
    String constants =
        names.stream().map(name -> "const double " + name + ";").collect(Collectors.joining());
    assertEquals(names, read("dtmc " + MODULE + constants, "").model().parameters());
  }

  @Property(tries = 2000, seed = "2")
  void anyRunOfTokensIsReadOrRefused(@ForAll Random random) {
    String[] pieces =
        "( ) [ ] { } , : ; ? = < - ! & | + P R S A C F U min filter x x' 1 .5 1e .. \"a\" \" // \n \u2264 init const"
            .split(" ", -1);
    StringBuilder text = new StringBuilder(pick(random, "", "P=? [ ", "R>", "P=? [ F<=1 "));
    for (int i = random.nextInt(10); i > 0; i--) {
      text.append(pick(random, pieces)).append(pick(random, "", " ", " "));
    }
    try {
      read("dtmc " + MODULE, text.toString());
      read("dtmc module m [] " + text + " -> true; endmodule", "");
    } catch (FragmcException refused) {
      assertTrue(refused.getMessage().matches("(?s)[fp]:\\d+:\\d+: .*"), refused.getMessage());
    }
  }
}
