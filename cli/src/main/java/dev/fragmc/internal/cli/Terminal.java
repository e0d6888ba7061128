package dev.fragmc.internal.cli;

import dev.fragmc.Observer;
import dev.fragmc.internal.common.AtomicFiles;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.file.Json;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The standard streams. Results go to the output, and all else to the error stream. */
final class Terminal implements Observer {
  /** Standard output could not be written. */
  static final class OutputFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    OutputFailure(IOException cause) {
      super(cause.getMessage(), cause);
    }

    boolean isClosedPipe() {
      return String.valueOf(getMessage()).toLowerCase(Locale.ROOT).contains("pipe");
    }
  }

  private static final Pattern LOCATED = Pattern.compile("(?s)[^\n]*:\\d+:\\d+: .*");

  private final InputStream in;
  private final PrintWriter out;
  private final PrintStream err;
  private final ProgressBar bar;
  private Monitor monitor = new Monitor(this, null);
  private @Nullable PhaseStatistics statistics;

  /** A terminal that draws progress bars if it is {@code interactive}. */
  Terminal(InputStream in, OutputStream out, OutputStream err, boolean interactive) {
    this.in = in;
    this.out =
        new PrintWriter(
            new BufferedWriter(
                new OutputStreamWriter(new Loud(out), StandardCharsets.UTF_8), 1 << 16));
    this.err = new PrintStream(err, true, StandardCharsets.UTF_8);
    bar = new ProgressBar(this.err, interactive);
  }

  /** The launcher says whether the error stream is a terminal, which Java 17 cannot tell. */
  static Terminal ofProcess() {
    return new Terminal(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        Boolean.getBoolean("fragmc.terminal"));
  }

  InputStream in() {
    return in;
  }

  PrintWriter out() {
    bar.clear();
    return out;
  }

  /** Starts a run that ends at the time limit, if there is one. */
  Monitor watch(@Nullable Duration limit, boolean withStatistics) {
    statistics = withStatistics && statistics == null ? new PhaseStatistics() : statistics;
    monitor = new Monitor(this, limit);
    return monitor;
  }

  Monitor monitor() {
    return monitor;
  }

  void json(Object value, boolean indented) {
    try {
      Json.write(value, indented, out());
    } catch (IOException e) {
      throw new OutputFailure(e);
    }
  }

  /** Writes a command's whole output to a file or, with none named, to standard output. */
  void deliver(String text, @Nullable Path file) {
    if (file == null) {
      out().print(text);
    } else {
      AtomicFiles.write(file, text);
    }
  }

  /** A line on the error stream that is neither a warning nor an error. */
  void note(String message) {
    bar.clear();
    err.print(message + "\n");
  }

  /** A message that starts with its place stays as it is, so that editors can jump there. */
  void error(String message) {
    note(LOCATED.matcher(message).matches() ? message : "error: " + message);
  }

  @Override
  public void warning(String message) {
    note("warning: " + message);
  }

  @Override
  public void phase(String name) {
    bar.phase(name);
    if (statistics != null) {
      statistics.enter(name);
    }
  }

  @Override
  public void progress(long done, long total) {
    bar.show(done, total);
  }

  void finish() {
    out().flush();
    if (statistics != null) {
      note(statistics.table().stripTrailing());
    }
  }

  /** A PrintWriter swallows an IOException, but not this. */
  private static final class Loud extends OutputStream {
    private final OutputStream target;

    Loud(OutputStream target) {
      this.target = target;
    }

    @Override
    public void write(int value) {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int start, int length) {
      try {
        target.write(bytes, start, length);
      } catch (IOException e) {
        throw new OutputFailure(e);
      }
    }
  }
}
