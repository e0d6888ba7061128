package dev.fragmc.internal.cli;

import dev.fragmc.Observer;
import dev.fragmc.internal.common.AtomicFiles;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.file.Json;
import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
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
import java.util.function.Consumer;
import java.util.function.Predicate;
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

  private static final Duration LEAST_GRACE = Duration.ofSeconds(3);

  private final InputStream in;
  private final PrintWriter out;
  private final PrintStream err;
  private final boolean interactive;
  private final ProgressBar bar;
  private final OutputFiles files = new OutputFiles();
  private volatile Monitor monitor = new Monitor(this, null);
  private volatile Predicate<String> lacksOption = option -> false;
  private volatile Consumer<String> warnings = message -> note("warning: " + message);
  private volatile boolean abandoned;
  private @Nullable PhaseStatistics statistics;

  /** A terminal that draws progress bars if it is {@code interactive}. */
  Terminal(InputStream in, OutputStream out, OutputStream err, boolean interactive) {
    this.in = in;
    this.err = new PrintStream(err, true, StandardCharsets.UTF_8);
    this.interactive = interactive;
    bar = new ProgressBar(this.err, interactive);
    this.out =
        new PrintWriter(
            new BufferedWriter(
                new OutputStreamWriter(new Loud(out), StandardCharsets.UTF_8), 1 << 16));
  }

  /** The launcher says whether the error stream is a terminal, which Java 17 cannot tell. */
  static Terminal ofProcess() {
    return new Terminal(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        Boolean.getBoolean("fragmc.terminal"));
  }

  boolean isInteractive() {
    return interactive;
  }

  /** Standard input, at which someone may be typing, so the progress line goes. */
  InputStream in() {
    bar.clear();
    return in;
  }

  PrintWriter out() {
    bar.clear();
    return out;
  }

  /** Sends what has been printed so far, and leaves the progress line. */
  void flush() {
    out.flush();
  }

  OutputFiles files() {
    return files;
  }

  /** Leaves advice out of later messages if it needs an option that the command lacks. */
  void adviseWithout(Predicate<String> missing) {
    lacksOption = missing;
  }

  /** Starts a run that ends at the time limit, if there is one. */
  Monitor watch(@Nullable Duration limit, boolean withStatistics) {
    statistics = withStatistics && statistics == null ? new PhaseStatistics() : statistics;
    monitor = new Monitor(this, limit);
    return monitor;
  }

  /** Adds the grace to the run's limit, for a step that the limit was not chosen for. */
  Monitor extend() {
    monitor = monitor.withGrace(grace());
    return monitor;
  }

  Monitor monitor() {
    return monitor;
  }

  /** How long past the time limit a command may take to write out what it found in time. */
  Duration grace() {
    Duration quarter = monitor.limit().orElse(Duration.ZERO).dividedBy(4);
    return quarter.compareTo(LEAST_GRACE) > 0 ? quarter : LEAST_GRACE;
  }

  /** Called every so often from outside the command. It fails once the grace is over. */
  void supervise() {
    bar.tick();
    Monitor current = monitor;
    if (current.isLateBy(grace())) {
      abandoned = true;
      bar.clear();
      throw current.outOfTime();
    }
  }

  /** Whether the command has been given up, so that nothing should wait for it. */
  boolean isAbandoned() {
    return abandoned;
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
      files.write(file, true, path -> AtomicFiles.write(path, text));
    }
  }

  /** A line on the error stream that is neither a warning nor an error. */
  void note(String message) {
    bar.stepAside(() -> err.print(message + "\n"));
  }

  /** A message that starts with its place stays as it is, so that editors can jump there. */
  void error(String message) {
    bar.clear();
    String fitted = Advice.without(lacksOption, message);
    note(fitted.matches("(?s)[^\n]*:\\d+:\\d+: .*") ? fitted : "error: " + fitted);
  }

  @Override
  public void warning(String message) {
    warnings.accept(Advice.without(lacksOption, message));
  }

  void divertWarnings(Consumer<String> listener) {
    warnings = listener;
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

  /**
   * A PrintWriter swallows an IOException, but not this. Beside a progress line it holds back the
   * start of a line until its end comes, as a redraw would erase it.
   */
  private final class Loud extends OutputStream {
    private final OutputStream target;
    private final ByteArrayOutputStream held = new ByteArrayOutputStream();

    Loud(OutputStream target) {
      this.target = target;
    }

    @Override
    public void write(int value) {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int start, int length) {
      int whole = length;
      while (interactive && whole > 0 && bytes[start + whole - 1] != '\n') {
        whole--;
      }
      if (whole > 0) {
        send(bytes, start, whole);
      }
      held.write(bytes, start + whole, length - whole);
    }

    @Override
    public void flush() {
      if (held.size() > 0) {
        send(new byte[0], 0, 0);
      }
    }

    private void send(byte[] bytes, int start, int length) {
      bar.stepAside(
          () -> {
            try {
              if (held.size() > 0) {
                held.writeTo(target);
              }
              target.write(bytes, start, length);
            } catch (IOException e) {
              throw new OutputFailure(e);
            } finally {
              held.reset();
            }
          });
    }
  }
}
