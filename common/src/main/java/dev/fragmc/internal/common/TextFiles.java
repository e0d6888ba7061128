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
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The one place where input bytes become text. */
public final class TextFiles {
  /** The largest model or properties file, in bytes. */
  public static final int MAX_BYTES = 64 << 20;

  private static final Charset WINDOWS = Charset.forName("windows-1252");

  private TextFiles() {}

  /** Reads a whole file. Every kind of line end becomes a line feed. */
  public static String read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in, file.toString());
    } catch (IOException e) {
      throw Failures.io("cannot read " + file, e);
    }
  }

  public static String read(InputStream in, String name) throws IOException {
    byte[] bytes = in.readNBytes(MAX_BYTES + 1);
    if (bytes.length > MAX_BYTES) {
      throw Failures.input(name + " is larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
    }
    Charset wide = wideCharset(bytes);
    String text = wide != null ? new String(bytes, wide) : decodeNarrow(bytes, bytes.length);
    return withoutMark(text).replace("\r\n", "\n").replace('\r', '\n');
  }

  /** A stream as text, in UTF-8 unless its first bytes say otherwise. It reads no further ahead. */
  public static BufferedReader lines(InputStream in) throws IOException {
    InputStream buffered = new BufferedInputStream(in, 1 << 16);
    buffered.mark(4);
    byte[] start = buffered.readNBytes(2);
    if (wideCharset(start) != null) {
      buffered.reset();
      start = buffered.readNBytes(4);
    }
    buffered.reset();
    return new BufferedReader(
        new InputStreamReader(
            buffered, Objects.requireNonNullElse(wideCharset(start), StandardCharsets.UTF_8)));
  }

  /** UTF-8 where the bytes are valid UTF-8, else Windows-1252. */
  private static String decodeNarrow(byte[] bytes, int length) {
    String text = new String(bytes, 0, length, StandardCharsets.UTF_8);
    if (text.indexOf(0xFFFD) < 0) {
      return text;
    }
    try {
      return StandardCharsets.UTF_8
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes, 0, length))
          .toString();
    } catch (CharacterCodingException notUtf8) {
      return new String(bytes, 0, length, WINDOWS);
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
  public static String withoutMark(String text) {
    return !text.isEmpty() && text.charAt(0) == 0xFEFF ? text.substring(1) : text;
  }
}
