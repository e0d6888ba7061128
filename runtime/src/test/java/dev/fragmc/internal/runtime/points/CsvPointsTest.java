package dev.fragmc.internal.runtime.points;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.algebra.Circuit;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Point;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CsvPointsTest {
  private static final List<String> PARAMETERS = List.of("p", "q");

  private static CsvPoints open(PointInput input, String... kept) {
    Document document =
        new Document(
            new Document.ModelSize(false, 1, 1, true, 1),
            new Circuit(PARAMETERS, true),
            List.of(),
            null,
            List.of());
    Point none = Point.of(PARAMETERS, Map.of());
    return new CsvPoints(
        input,
        new Wanted(document, none, BitSet.valueOf(new long[] {3}), List.of(kept), false),
        Monitor.silent());
  }

  private static List<PointSource.Item> items(byte[] text, boolean live, String... kept) {
    CsvPoints points =
        open(new PointInput(new ByteArrayInputStream(text), "in", live, () -> {}), kept);
    return Stream.generate(points::next).takeWhile(Objects::nonNull).toList();
  }

  private static List<PointSource.Item> items(String text, boolean live, String... kept) {
    return items(text.getBytes(StandardCharsets.UTF_8), live, kept);
  }

  /** The line, and the values or a ! for an error. */
  private static String outcome(PointSource.Item item) {
    Point point = item.point();
    return item.place().substring(3)
        + (point == null ? "!" : ":" + point.text(0) + "&" + point.text(1));
  }

  private static String outcomes(List<PointSource.Item> items) {
    return items.stream().map(CsvPointsTest::outcome).collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '\'',
      textBlock =
          """
          'run,p,q/#1,1,2/# a comment/# one, two, three/#2,x,2/#3/#run,p,q' @ 2:1&2 5! 6!
          'p,q/#0.5,0.5/#N\\A,2/#note/####,2/####'                           @ 3! 5!
          '# p,q/1,2'                                                       @ 2:1&2
          'Title/# p,q/x,2/1,2'                                             @ 3! 4:1&2
          '#,p,q/#1,1,2'                                                    @ 2:1&2
          '# p,q/q,p/1,2'                                                   @ 3:2&1
          'Values of,p/version=3/p=1 on Monday//p,q/,/1,2'                  @ 7:1&2
          '3,4/p,q/1,2'                                                     @ 1! 3:1&2
          'p,q/1,2/q,p/1,2'                                                 @ 2:1&2 3! 4:2&1
          'p,q,note/1,2,"a/3,4,b/5,6,c"/7,8,"d'                             @ 2! 3:3&4 4:5&6 5!
          'note,p,q/"a/b",1,2/c,3,4'                                        @ 3:1&2 4:3&4
          'prob=1,retry=2/p=1,q=2/#p=1,q=2/p=1,p=2,q=3/what'                @ 1! 2:1&2 4! 5!
          '```csv/p,q/\uFF11,2/```'                                         @ 3:1&2
          '"P=1","q=2"/p=3,P=4,q=5'                                         @ 1:1&2 2!
          'prob=1/1,2'                                                      @ 1! 2!
          """)
  void linesAreRowsCommentsOrTitles(String text, String expected) {
    for (boolean live : new boolean[] {false, true}) {
      assertEquals(expected, outcomes(items(text.replace('/', '\n').replace('\\', '/'), live)));
    }
  }

  @Property(seed = "1", tries = 150)
  void everyRowComesOutOnceAndInOrder(@ForAll long seed, @ForAll boolean ofPairs) {
    Random random = new Random(seed);
    String separator = ofPairs ? "," : String.valueOf(",;\t|".charAt(random.nextInt(4)));
    List<String> lines = new ArrayList<>();
    if (!ofPairs) {
      lines.addAll(List.of("A title", "# a comment", "").subList(0, random.nextInt(4)));
      lines.add(String.join(separator, "id", "p", "q"));
    }
    List<String> expected = new ArrayList<>();
    List<String> ids = new ArrayList<>();
    for (int row = 1; row <= 12; row++) {
      lines.addAll(List.of("# note, or two", " ", "#note").subList(0, random.nextInt(4)));
      String id = List.of("#" + row, "#a", "x y", "007", "=1", "\u00e9").get(random.nextInt(6));
      String p = List.of("0.5", "1/3", "", "half", "\"0.5", "#N/A").get(random.nextInt(6));
      lines.add(
          ofPairs
              ? "id=" + id + ", p=" + p + " q=" + row
              : String.join(separator, id, p, Integer.toString(row)));
      boolean valid = p.matches("\\d.*");
      expected.add(lines.size() + (valid ? ":" + p + "&" + row : "!"));
      if (valid) {
        ids.add(id);
      }
    }
    String text = String.join(List.of("\n", "\r\n", "\r").get(random.nextInt(3)), lines);
    String charset = List.of("UTF-8", "UTF-16", "windows-1252").get(random.nextInt(3));
    List<PointSource.Item> items =
        items(text.getBytes(Charset.forName(charset)), random.nextBoolean(), "id");
    assertEquals(String.join(" ", expected), outcomes(items), text);
    assertEquals(
        ids,
        items.stream()
            .filter(item -> item.point() != null)
            .map(item -> item.kept().get(0))
            .toList());
  }

  @Property(seed = "1", tries = 200)
  void anyTextGivesItemsInOrderOrAMessage(@ForAll long seed) {
    Random random = new Random(seed);
    String[] pieces = {
      "p", "q", ",", ";", "\"", "#", "=", "1", ".", "%", " ", "\n", "\np,q\n", "sep="
    };
    String text =
        random
            .ints(40, 0, pieces.length)
            .mapToObj(index -> pieces[index])
            .collect(Collectors.joining());
    try {
      int last = 0;
      for (PointSource.Item item : items(text, random.nextBoolean())) {
        int line = Integer.parseInt(item.place().substring(3));
        assertTrue(line > last, text);
        assertNotEquals(item.point() == null, item.failure() == null, text);
        last = line;
      }
    } catch (FragmcException e) {
      assertTrue(e.getMessage().matches(".*(no header|two columns).*"), e.getMessage());
    }
  }

  /** A stream that never ends. Unlike a PipedInputStream, any thread may read it. */
  private static final class Feed extends InputStream {
    private final BlockingQueue<byte[]> writes = new LinkedBlockingQueue<>();

    void send(String line) {
      writes.add((line + "\n").getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public int read(byte[] bytes, int start, int length) throws IOException {
      try {
        return new ByteArrayInputStream(writes.take()).read(bytes, start, length);
      } catch (InterruptedException e) {
        throw new IOException(e);
      }
    }

    @Override
    public int read() {
      throw new UnsupportedOperationException("it is read in blocks");
    }
  }

  @Test
  @Timeout(60)
  void aWriterThatWaitsGetsAnItemForEachLine() {
    Feed feed = new Feed();
    feed.send("hello");
    AtomicInteger flushes = new AtomicInteger();
    CsvPoints points = open(new PointInput(feed, "in", true, flushes::incrementAndGet));
    List<PointSource.Item> items = new ArrayList<>(List.of(points.next()));
    for (String line : List.of("prob=1", "q,p\n1,2", ",", "\"3,4", "5,6\n# and then")) {
      feed.send(line);
      items.add(points.next());
    }
    assertEquals("1! 2! 4:2&1 5! 6! 7:6&5", outcomes(items));
    assertEquals(List.of("6", "5"), items.get(5).cells());
    assertTrue(flushes.get() > 0);
  }

  @Test
  void otherColumnsAreKeptAsText() {
    assertEquals(
        List.of("1.50", "a, \"b\"\nc"),
        items("n,p,q,note\n1.50,1,2,\"a, \"\"b\"\"\nc\"", false, "*").get(0).kept());
    assertEquals(
        List.of("", "2024-01-01 10:00", "a, b=c"),
        items("t=2024-01-01 10:00, n=\"a, b=c\"; p=1 q=2", false, "absent", "*").get(0).kept());
    assertTrue(
        assertThrows(FragmcException.class, () -> items("time,p,q\n", false, "tine"))
            .getMessage()
            .contains("did you mean 'time'"));
  }
}
