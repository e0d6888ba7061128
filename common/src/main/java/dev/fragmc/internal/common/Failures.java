package dev.fragmc.internal.common;

import dev.fragmc.FragmcException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Shorthands for raising and wording each kind of {@link FragmcException}. */
public final class Failures {
  private Failures() {}

  public static FragmcException input(String message) {
    return new FragmcException(FragmcException.Kind.INPUT, message);
  }

  public static FragmcException unsupported(String message) {
    return new FragmcException(FragmcException.Kind.UNSUPPORTED, message);
  }

  public static FragmcException undefined(String message) {
    return new FragmcException(FragmcException.Kind.UNDEFINED, message);
  }

  public static FragmcException solver(String message) {
    return new FragmcException(FragmcException.Kind.SOLVER, message);
  }

  public static FragmcException limit(String message) {
    return new FragmcException(FragmcException.Kind.LIMIT, message);
  }

  /** A failure's message without the source line that it may quote. */
  public static String firstLine(FragmcException failure) {
    return failure.getMessage().lines().findFirst().orElse("");
  }

  /** Says in plain words why {@code action}, such as "cannot read x.pm", failed. */
  public static FragmcException io(String action, IOException cause) {
    String reason;
    if (cause instanceof NoSuchFileException) {
      reason = "no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    } else if (cause instanceof FileSystemException named && named.getReason() != null) {
      reason = named.getReason();
    } else {
      reason = String.valueOf(cause.getMessage());
    }
    return input(action + ": " + reason);
  }
}
