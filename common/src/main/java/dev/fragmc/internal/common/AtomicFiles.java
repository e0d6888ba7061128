package dev.fragmc.internal.common;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.SplittableRandom;

/** Writes files so that a reader, or a crash, sees the old content or the whole new one. */
public final class AtomicFiles {
  /** Produces a file's bytes. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFiles() {}

  public static void write(Path file, String text) {
    write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
  }

  public static void write(Path file, Content content) {
    try {
      if (Files.exists(file) && !Files.isRegularFile(file)) {
        // A device or a pipe cannot be replaced, only written to.
        fill(file, content, StandardOpenOption.WRITE);
        return;
      }
      Path target = Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
      Path draft =
          target.resolveSibling(
              ".fragmc-" + Long.toHexString(new SplittableRandom().nextLong()) + ".tmp");
      removeAtExit(draft);
      try {
        fill(draft, content, StandardOpenOption.CREATE_NEW);
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw Failures.io("cannot write " + file, e);
    }
  }

  private static void removeAtExit(Path draft) {
    try {
      draft.toFile().deleteOnExit();
    } catch (IllegalStateException | LinkageError alreadyExiting) {
      // A result that is written after Ctrl-C is waited for, so its draft is not left behind.
    }
  }

  private static void fill(Path file, Content content, StandardOpenOption how) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file, how), 1 << 16)) {
      content.writeTo(out);
    }
  }
}
