package dev.fragmc.internal.common;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The one place where input bytes become text. */
public final class TextFiles {
  /** The largest model or properties file, in bytes. */
  public static final int MAX_BYTES = 64 << 20;

  /** The largest file that lists a model's states, in bytes. */
  public static final int MAX_LISTING_BYTES = 1 << 30;

  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private TextFiles() {}

  /** Reads a whole file. Every kind of line end becomes a line feed. */
  public static String read(Path file) {
    return read(file, start -> false);
  }

  /** The same, with the larger limit for a file whose start shows that it lists states. */
  public static String read(Path file, Predicate<String> listsStates) {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in, file.toString(), listsStates);
    } catch (IOException e) {
      throw Failures.io("cannot read " + file, e);
    }
  }

  public static String read(InputStream in, String name) throws IOException {
    return read(in, name, start -> false);
  }

  public static String read(InputStream in, String name, Predicate<String> listsStates)
      throws IOException {
    byte[] bytes = in.readNBytes(MAX_BYTES + 1);
    int limit = MAX_BYTES;
    if (bytes.length > limit && listsStates.test(decode(java.util.Arrays.copyOf(bytes, 1 << 16)))) {
      limit = MAX_LISTING_BYTES;
      bytes =
          new java.io.SequenceInputStream(new java.io.ByteArrayInputStream(bytes), in)
              .readNBytes(limit + 1);
    }
    if (bytes.length > limit) {
      throw Failures.input(name + " is larger than the limit of " + (limit >> 20) + " MiB");
    }
    return decode(bytes);
  }

  private static String decode(byte[] bytes) {
    Charset wide = wideCharset(bytes);
    return normalised(wide != null ? new String(bytes, wide) : decodeNarrow(bytes));
  }

  /** The text with no byte-order mark, and with line feeds for all line ends. */
  public static String normalised(String text) {
    return withoutMark(text).replace("\r\n", "\n").replace('\r', '\n');
  }

  /** The number of lines in a file, for showing progress through it. */
  public static long lineCount(Path file) throws IOException {
    long feeds = 0;
    long returns = 0;
    byte[] block = new byte[1 << 16];
    try (InputStream in = Files.newInputStream(file)) {
      for (int size = in.read(block); size >= 0; size = in.read(block)) {
        for (int i = 0; i < size; i++) {
          feeds += block[i] == '\n' ? 1 : 0;
          returns += block[i] == '\r' ? 1 : 0;
        }
      }
    }
    return Math.max(feeds, returns);
  }

  /** The lines of a stream, decoded as a file is. It waits for no more than the line asked for. */
  public static final class Lines {
    private final BufferedReader reader;
    private final boolean narrow;
    private boolean started;

    public Lines(InputStream in) throws IOException {
      InputStream buffered = new BufferedInputStream(in, 1 << 16);
      buffered.mark(4);
      byte[] start = buffered.readNBytes(2);
      if (wideCharset(start) != null) {
        buffered.reset();
        start = buffered.readNBytes(4);
      }
      buffered.reset();
      Charset wide = wideCharset(start);
      narrow = wide == null;
      // Latin-1 keeps the bytes as they are, until a whole line shows what they mean.
      reader =
          new BufferedReader(
              new InputStreamReader(buffered, wide == null ? StandardCharsets.ISO_8859_1 : wide));
    }

    /** The next line, or null at the end. */
    public @Nullable String next() throws IOException {
      String line = reader.readLine();
      if (line != null && narrow) {
        line = decodeNarrow(line.getBytes(StandardCharsets.ISO_8859_1));
      }
      boolean first = !started;
      started = true;
      return line != null && first ? withoutMark(line) : line;
    }
  }

  /** UTF-8 where the bytes are valid UTF-8, else Windows-1252. */
  private static String decodeNarrow(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.UTF_8);
    if (text.indexOf(0xFFFD) < 0) {
      return text;
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException notUtf8) {
      return new String(bytes, WINDOWS);
    }
  }

  /** The UTF-16 or UTF-32 that a byte-order mark, or the zeros of a first ASCII letter, show. */
  private static @Nullable Charset wideCharset(byte[] start) {
    if (start.length < 2) {
      return null;
    }
    boolean little =
        (start[0] == (byte) 0xFF && start[1] == (byte) 0xFE) || (start[0] != 0 && start[1] == 0);
    if (little) {
      boolean wider = start.length >= 4 && start[2] == 0 && start[3] == 0;
      return wider ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
    }
    if (start[0] == 0 && start[1] == 0) {
      return Charset.forName("UTF-32BE");
    }
    boolean big = (start[0] == (byte) 0xFE && start[1] == (byte) 0xFF) || start[0] == 0;
    return big ? StandardCharsets.UTF_16BE : null;
  }

  /** The text without a leading byte-order mark. */
  private static String withoutMark(String text) {
    return !text.isEmpty() && text.charAt(0) == 0xFEFF ? text.substring(1) : text;
  }
}
