package dev.fragmc.internal.analysis.request;

import dev.fragmc.internal.algebra.Constant;
import dev.fragmc.internal.algebra.Rational;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.logic.query.Operator;
import dev.fragmc.internal.runtime.Entry;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads requirements such as {@code >=0.99} and {@code time<=20}. */
public final class Demands {
  private static final Pattern BOUND = Pattern.compile("\\s*(<=|>=|<|>|=)(.*)");
  private static final Pattern NAMED =
      Pattern.compile("\\s*+(?:([#\\w]++)|\"([^\"]++)\")\\s*+([<>=][^\\[\\]&|]*+)");

  /** A property, by name, number or text, and the bound that follows it, if any. */
  public record Named(String property, Entry.@Nullable Comparison bound) {}

  private Demands() {}

  /** A relation and a number; {@code option} starts the message if it is none. */
  public static Entry.Comparison comparison(String option, String text) {
    Matcher parts = BOUND.matcher(text);
    if (!parts.matches()) {
      throw Failures.input(
          option + " must be one of <, <=, >, >= and = with a number, not '" + text + "'");
    }
    try {
      return new Entry.Comparison(
          Operator.relation(parts.group(1)), Constant.of(Rational.parse(parts.group(2))));
    } catch (NumberFormatException e) {
      throw Failures.input(option + ": " + e.getMessage());
    }
  }

  /** Splits a bound from the name or number of a property; any other text stays whole. */
  public static Named named(String option, String text) {
    Matcher parts = NAMED.matcher(text);
    return parts.matches()
        ? new Named(parts.group(parts.group(1) != null ? 1 : 2), comparison(option, parts.group(3)))
        : new Named(text.strip(), null);
  }

  /**
   * That a property's number meets a bound or, with none, that the property is true.
   *
   * @param remedy how to give a bound
   */
  public static Demand of(Entry entry, Entry.@Nullable Comparison bound, String remedy) {
    if (entry.finding() instanceof Entry.Failed failed) {
      throw failed.failure();
    }
    if (bound == null && !entry.truthValued()) {
      throw Failures.input(
          Words.abridged(entry.title(), 60) + " is a number, not a requirement; " + remedy);
    }
    return new Demand(entry, bound != null ? bound : entry.comparison());
  }
}
