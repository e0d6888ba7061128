package dev.fragmc.internal.language.syntax;

import java.util.Locale;

/** The type of a value. */
public enum Type {
  BOOL,
  INT,
  DOUBLE;

  public String keyword() {
    return name().toLowerCase(Locale.ROOT);
  }
}
