package dev.fragmc.internal.solvers.external;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.solvers.Settings;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One external process, read line by line. Closing it, or the end of the JVM as on Ctrl-C, kills
 * its whole tree and removes its scratch folder.
 */
final class ToolRun implements AutoCloseable {
  /** Ends the wait for a line; the message is for the user. */
  static final class Stalled extends Exception {
    private static final long serialVersionUID = 1L;

    Stalled(String reason) {
      super(reason);
    }
  }

  private static final long MAX_OUTPUT_BYTES = 64 << 20;
  private static final long POLL_MILLIS = 50;
  private static final long GRACE_MILLIS = 300;
  private static final long SILENT_QUEUE_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final String BEGUN = "fragmc: begun";

  private final Thread hook = new Thread(this::cleanUp);
  private final BlockingQueue<Optional<String>> lines = new LinkedBlockingQueue<>();
  private final Settings settings;
  private @Nullable Path scratch;
  private @Nullable Process process;
  private boolean closed;
  private boolean queued;
  private volatile boolean flooded;
  private long since = System.nanoTime();

  ToolRun(Settings settings) {
    this.settings = settings;
    try {
      Runtime.getRuntime().addShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      throw settings.monitor().interrupted();
    }
  }

  /** A folder of this run's own, which is also the tool's TMPDIR. */
  synchronized Path scratch() throws IOException {
    if (closed) {
      throw settings.monitor().interrupted();
    }
    if (scratch == null) {
      scratch = Files.createTempDirectory("fragmc-");
    }
    return scratch;
  }

  /** Starts a command, behind the launcher if there is one, with whole lines as its input. */
  void start(List<String> command, String input) throws IOException {
    if (!settings.launcher().isEmpty()) {
      startScript(ShellScripts.command(command, input));
      return;
    }
    ProcessBuilder builder = new ProcessBuilder(command);
    // Not for a launcher: a scheduler passes the environment on to machines without this folder.
    builder.environment().put("TMPDIR", scratch().toString());
    if (command.get(0).toLowerCase(Locale.ROOT).endsWith("prism.bat")) {
      // Unless an installer has edited it, that script finds PRISM only from its own folder.
      builder.directory(new File(command.get(0)).getParentFile());
    }
    launch(builder, input);
  }

  /** Starts a script behind the launcher. The clock waits until the script really begins. */
  void startScript(String script) throws IOException {
    queued = true;
    launch(
        new ProcessBuilder(
            Stream.concat(settings.launcher().stream(), ShellScripts.READER.stream()).toList()),
        "echo '" + BEGUN + "'\n" + script);
  }

  private synchronized void launch(ProcessBuilder builder, String input) throws IOException {
    if (closed) {
      throw settings.monitor().interrupted();
    }
    Process started = builder.redirectErrorStream(true).start();
    process = started;
    inBackground(() -> feed(started, input));
    inBackground(() -> drain(started));
  }

  /** Gives the tool the full time again, as when it moves on to the next piece. */
  void restartClock() {
    since = System.nanoTime();
  }

  /** The next line of output, or nothing at its end. */
  Optional<String> nextLine() throws Stalled {
    try {
      while (true) {
        settings.monitor().check();
        if (flooded) {
          throw new Stalled("it printed more than " + (MAX_OUTPUT_BYTES >> 20) + " MiB");
        }
        long waited = System.nanoTime() - since;
        if (queued && waited > SILENT_QUEUE_NANOS) {
          settings
              .monitor()
              .warn(
                  "waiting for --launcher "
                      + String.join(" ", settings.launcher())
                      + " to start a job; only --timeout limits this wait");
        }
        if (!queued && waited > settings.timeout().toNanos()) {
          throw new Stalled(
              "no answer in " + Monitor.seconds(settings.timeout()) + " s (see --solver-timeout)");
        }
        Optional<String> line = lines.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
        if (line != null && queued && line.orElse("").endsWith(BEGUN)) {
          queued = false;
          restartClock();
        } else if (line != null) {
          return line;
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw settings.monitor().interrupted();
    }
  }

  /** Whether the launcher has yet to begin the job, so that any output is its own. */
  boolean isQueued() {
    return queued;
  }

  /** The exit code, once the output has ended; -1 if the process lingers. */
  int exitCode() {
    Process started = requireNonNull(process);
    return waitFor(started, 10 * GRACE_MILLIS) ? started.exitValue() : -1;
  }

  private static void feed(Process process, String input) {
    try (OutputStream out = process.getOutputStream()) {
      out.write(input.getBytes(StandardCharsets.UTF_8));
    } catch (IOException toolStoppedReading) {
      // Its output and exit code say why.
    }
  }

  private void drain(Process started) {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    try (InputStream in = started.getInputStream()) {
      long total = 0;
      for (int next = in.read(); next >= 0 && !flooded; next = in.read()) {
        // A line costs more memory than its bytes.
        total += next == '\n' ? 64 : 1;
        flooded = total > MAX_OUTPUT_BYTES;
        if (next == '\n') {
          lines.add(Optional.of(line.toString(StandardCharsets.UTF_8).strip()));
          line.reset();
        } else {
          line.write(next);
        }
      }
    } catch (IOException killed) {
      // What was read so far stands.
    }
    if (line.size() > 0) {
      lines.add(Optional.of(line.toString(StandardCharsets.UTF_8).strip()));
    }
    lines.add(Optional.empty());
  }

  private static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "fragmc-tool");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() {
    cleanUp();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      throw settings.monitor().interrupted();
    }
  }

  private synchronized void cleanUp() {
    closed = true;
    if (process != null) {
      List<ProcessHandle> tree =
          Stream.concat(process.descendants(), Stream.of(process.toHandle())).toList();
      // Asking first lets a tool or launcher remove its own files.
      tree.forEach(ProcessHandle::destroy);
      waitFor(process, GRACE_MILLIS);
      tree.stream()
          .flatMap(handle -> Stream.concat(handle.descendants(), Stream.of(handle)))
          .toList()
          .forEach(ProcessHandle::destroyForcibly);
      waitFor(process, GRACE_MILLIS);
    }
    if (scratch != null && Files.exists(scratch)) {
      try (Stream<Path> files = Files.walk(scratch)) {
        files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
      } catch (IOException | UncheckedIOException e) {
        settings.monitor().warn("could not remove " + scratch);
      }
    }
  }

  private static boolean waitFor(Process process, long millis) {
    boolean interrupted = Thread.interrupted();
    try {
      return process.waitFor(millis, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      interrupted = true;
      return false;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
