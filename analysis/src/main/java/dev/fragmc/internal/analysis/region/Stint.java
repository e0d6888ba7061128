package dev.fragmc.internal.analysis.region;

import dev.fragmc.FragmcException;
import dev.fragmc.Observer;
import dev.fragmc.internal.common.Monitor;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The time for one question, within the limits of the whole run. */
final class Stint {
  private final Monitor run;
  private final Monitor own;
  private final Monitor lenient = Monitor.silent();
  private boolean cutShort;
  private @Nullable FragmcException limit;

  Stint(Duration time, Monitor run) {
    this.run = run;
    own = new Monitor(Observer.NONE, time);
    own.pauseAtChecks(run::check);
    lenient.pauseAtChecks(own::check);
  }

  /** Stops work when either time is up, but not within {@link #afterwards}. */
  Monitor monitor() {
    return lenient;
  }

  /** Does some work for as long as it may, and says whether it came to its end. */
  boolean attempt(Runnable work) {
    try {
      work.run();
      return true;
    } catch (FragmcException e) {
      if (e.kind() != FragmcException.Kind.LIMIT) {
        throw e;
      }
      boolean ownTime = own.isLateBy(Duration.ZERO) && !run.isLateBy(Duration.ZERO);
      limit = ownTime && !run.isStopped() && !Thread.currentThread().isInterrupted() ? null : e;
    } catch (OutOfMemoryError e) {
      limit = run.outOfMemory();
    }
    cutShort = true;
    return false;
  }

  /** Does work without which there is no answer, for as long as the run may. */
  <T> T beforehand(Supplier<T> work) {
    lenient.pauseAtChecks(run::check);
    try {
      return work.get();
    } finally {
      lenient.pauseAtChecks(own::check);
    }
  }

  /** Does a little work past the limits, to keep what was found. */
  void afterwards(Runnable work) {
    boolean interrupted = Thread.interrupted();
    Monitor grace = new Monitor(Observer.NONE, Duration.ofSeconds(3));
    lenient.pauseAtChecks(grace::check);
    try {
      work.run();
    } catch (FragmcException e) {
      if (e.kind() != FragmcException.Kind.LIMIT) {
        throw e;
      }
    } finally {
      lenient.pauseAtChecks(own::check);
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  Account account(boolean settled, long boxes, List<String> remarks) {
    return settled
        ? new Account(Account.Ending.SETTLED, boxes, remarks, null)
        : new Account(
            cutShort ? Account.Ending.OUT_OF_TIME : Account.Ending.STUCK, boxes, remarks, limit);
  }
}
