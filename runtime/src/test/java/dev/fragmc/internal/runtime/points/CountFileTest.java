package dev.fragmc.internal.runtime.points;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Document;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CountFileTest {
  private static final Document DOCUMENT =
      new Document(
          new Document.ModelSize(true, 1, 1, true, 1),
          new Circuit(List.of("p", "mu", "ab", "AB"), true),
          List.of(),
          null,
          List.of());

  private static String read(byte[] text) {
    StringJoiner rows = new StringJoiner(" ");
    new CountFile(
            new PointInput(new ByteArrayInputStream(text), "in", false, () -> {}),
            DOCUMENT,
            Monitor.silent())
        .read(
            row ->
                rows.add(
                    row.parameter()
                        + ":"
                        + row.count()
                        + (row.timed() ? "@" : "/")
                        + row.exposure().doubleValue()));
    return rows.toString();
  }

  /** A tilde ends a line. */
  private static String read(String text) {
    return read(text.replace('~', '\n').getBytes(StandardCharsets.UTF_8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "parameter,count,trials,time~p,3,2000,~mu,0,,2.5",
        "\ufeffLog of May\r~\r~Time;Trials;COUNT;Parameter\r~;2 000;3;P\r~;;;\r~2,5;;0;mu\r~",
        "sep=|~parameter|count|trials|time~# a comment~#p|1|2|~p|3.0|2e3|NA~mu|0|-|5/2",
        "# parameter\tcount\ttrials\ttime~p\t3\t2000\t~other\t1\t2\t~mu\t0\t\t2.5",
        "parameter,count,trials~\"p\", 3 ,\"2,000\"~time,parameter,count~2.5,mu,0",
        "parameter,note,count,trials,time~p,\"two~lines\",3,2000,~mu,,0,,2.5"
      })
  void spellingsGiveTheSameRows(String text) {
    assertEquals("p:3/2000.0 mu:0@2.5", read(text));
  }

  @Test
  void readsUtf16() {
    assertEquals(
        "p:1/2.0", read("parameter,count,trials\np,1,2\n".getBytes(StandardCharsets.UTF_16)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "p,1,2|in has no header",
        "parameter,count~p,1|in:1: the header has no column 'trials' or 'time'",
        "name,count,trials~p,1,2|in:1: the header has no column 'parameter'",
        "parameter,count,trials,Parameter~p,1,2,mu|in:1: two columns",
        "p,1,2~parameter,count,trials~p,1,2|in:1: this row stands above",
        "parameter,count,trials~q,1,2|in has no row for a parameter",
        "parameter,count,trials~~p,,2|in:3: the row has no count",
        "parameter,count,trials~p,1|in:2: the row has neither",
        "parameter,count,trials,time~p,1,2,3|in:2: the row has both",
        "parameter,count,time~mu,1,2,5|in:2: the row has 4 cells",
        "parameter;count;trials~p;1;2,000|in:2: the trials '2,000' is ambiguous",
        "parameter,count,trials~p,1,2.000|in:2: the trials '2.000' is ambiguous",
        "parameter,count,trials~p,100%,2|in:2: the count '100%' must be",
        "parameter,count,trials~p,few,2|in:2: the count 'few' is no number",
        "parameter,count,trials~Ab,1,2|in:2: 'Ab' could be",
        "parameter,count,trials~,1,2|in:2: the row names no parameter",
        "parameter,count,trials~\"p,1,2~p,3,4~mu\",1,2|in:2: a quotation mark"
      })
  void faultsNameTheirLine(String text, String start) {
    String message = assertThrows(FragmcException.class, () -> read(text)).getMessage();
    assertTrue(message.startsWith(start), message);
  }

  @Property(seed = "15", tries = 1500)
  void aDamagedFileIsReadOrRefused(@ForAll long seed) {
    Random random = new Random(seed);
    String[] pieces = {
      ",",
      ";",
      "\t",
      "\"",
      "~",
      "\r",
      "#",
      "%",
      "/0",
      "e",
      "-",
      ".",
      "000",
      "\0",
      "=",
      "sep=",
      "count",
      "\uff11",
      "1e999999999"
    };
    StringBuilder text = new StringBuilder("parameter,count,trials,time~p,3,2000,~mu,0,,2.5~");
    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
      int at = random.nextInt(text.length());
      text.replace(at, at + random.nextInt(3), pieces[random.nextInt(pieces.length)]);
    }
    try {
      assertFalse(read(text.toString()).isEmpty());
    } catch (FragmcException e) {
      assertEquals(FragmcException.Kind.INPUT, e.kind());
      assertTrue(e.getMessage().matches("(?s)(cannot read )?in[: ].*"), e.getMessage());
    }
  }
}
