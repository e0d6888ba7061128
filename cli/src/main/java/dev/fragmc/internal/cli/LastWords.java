package dev.fragmc.internal.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C into a request to stop, and lets the command print its result before the process
 * ends.
 */
final class LastWords implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 20;

  private final CountDownLatch finished = new CountDownLatch(1);
  private final Thread hook = new Thread(this::onSignal);
  private final Terminal terminal;
  private final Runnable stop;
  private volatile boolean succeeded;

  LastWords(Terminal terminal, Runnable stop) {
    this.terminal = terminal;
    this.stop = stop;
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Says that the result is out, so that a signal ends the process with exit code 0. */
  void succeed() {
    succeeded = true;
  }

  private void onSignal() {
    stop.run();
    try {
      if (!terminal.isAbandoned()
          && finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS)
          && succeeded) {
        Runtime.getRuntime().halt(0);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    finished.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // The hook is running, and ends the process.
    }
  }
}
