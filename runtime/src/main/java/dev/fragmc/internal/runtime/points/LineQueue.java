package dev.fragmc.internal.runtime.points;

import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.common.TextFiles;
import dev.fragmc.internal.common.Workers;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a file or a live stream, with a look ahead. That never waits for a writer who is in
 * turn waiting for an answer.
 */
final class LineQueue {
  /** A stream that gives nothing for this long is taken to wait for an answer. */
  private static final long SILENCE_NANOS = 200_000_000;

  private static final long POLL_NANOS = 10_000_000;

  private final PointInput input;
  private final Monitor monitor;
  private final List<String> ahead = new ArrayList<>();
  private TextFiles.@Nullable Lines lines;
  private @Nullable FutureTask<Optional<String>> pending;
  private volatile @Nullable Long blockedSince;
  private boolean ended;
  private long taken;

  LineQueue(PointInput input, Monitor monitor) {
    this.input = input;
    this.monitor = monitor;
  }

  /** The place of the last line taken, as file:line. */
  String place() {
    return input.name() + ":" + taken;
  }

  long taken() {
    return taken;
  }

  /** Whether the end has been seen, perhaps behind lines that are not taken yet. */
  boolean hasEnded() {
    return ended;
  }

  /** Takes the next line, waiting for it if need be; null at the end. */
  @Nullable String take() {
    String line = await(0);
    if (line != null) {
      ahead.remove(0);
      taken++;
    }
    return line;
  }

  /** The line this far ahead, waiting for it if need be; null at the end. */
  @Nullable String await(int index) {
    while (ahead.size() <= index && !ended) {
      if (pending != null) {
        input.beforeWaiting().run();
      }
      accept(pending == null ? read() : Workers.await(pending));
    }
    return index < ahead.size() ? ahead.get(index) : null;
  }

  /** The line this far ahead; null at the end, or if the stream has fallen silent before it. */
  @Nullable String peek(int index) {
    while (input.live() && ahead.size() <= index && !ended) {
      FutureTask<Optional<String>> reading = pending;
      if (reading == null) {
        reading = new FutureTask<>(this::read);
        pending = reading;
        Workers.thread(reading).start();
      }
      while (!Workers.ends(reading, isSilent() ? 0 : POLL_NANOS)) {
        if (isSilent()) {
          return null;
        }
      }
      accept(Workers.await(reading));
    }
    return await(index);
  }

  private boolean isSilent() {
    Long since = blockedSince;
    return since != null && System.nanoTime() - since > SILENCE_NANOS;
  }

  private void accept(Optional<String> line) {
    pending = null;
    ended = line.isEmpty();
    if (!ended) {
      ahead.add(line.get());
    }
  }

  private Optional<String> read() {
    try {
      if (lines == null) {
        lines = new TextFiles.Lines(input.live() ? new Watched(input.bytes()) : input.bytes());
      }
      return Optional.ofNullable(lines.next());
    } catch (IOException e) {
      throw Failures.io("cannot read " + input.name(), e);
    }
  }

  /** Sends the answers before each wait, even in the middle of a line, and holds the time limit. */
  private final class Watched extends FilterInputStream {
    Watched(InputStream bytes) {
      super(bytes);
    }

    @Override
    public int read(byte[] bytes, int start, int length) throws IOException {
      if (in.available() > 0) {
        return in.read(bytes, start, length);
      }
      input.beforeWaiting().run();
      blockedSince = System.nanoTime();
      try {
        return monitor.within(
            () -> {
              try {
                return in.read(bytes, start, length);
              } catch (IOException e) {
                throw Failures.io("cannot read " + input.name(), e);
              }
            });
      } finally {
        blockedSince = null;
      }
    }
  }
}
