package dev.fragmc.internal.runtime;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.fragmc.internal.algebra.Numbers;

/** Text for the doubles that rows have by the thousand. */
public final class Decimals {
  private Decimals() {}

  /** As {@link Numbers#text(double)}, which is several times slower before Java 19. */
  public static String text(double value) {
    return Numbers.laidOut(NumberOutput.toString(value, true));
  }
}
