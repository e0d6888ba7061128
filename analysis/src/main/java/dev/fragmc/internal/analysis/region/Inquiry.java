package dev.fragmc.internal.analysis.region;

import dev.fragmc.internal.analysis.enclosure.Trend;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Entry;
import dev.fragmc.internal.runtime.Point;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/**
 * Questions about a result over one region. Each gets the whole allowance. A region with no valid
 * point, or without a range that is needed, is an error of input. Not thread-safe.
 */
public final class Inquiry {
  public Inquiry(Document document, Domain domain, Allowance allowance, Monitor monitor) {}

  /** The best point among those that meet all demands. */
  public Optimum optimise(Aim aim, List<Demand> demands) {
    throw Failures.unsupported("not yet");
  }

  /**
   * The point that meets all demands and is nearest to another. Its value and bound are Euclidean
   * distances, with each change as a share of its parameter's range.
   */
  public Optimum nearest(Point from, List<Demand> demands) {
    throw Failures.unsupported("not yet");
  }

  public Verdict verify(Demand demand) {
    throw Failures.unsupported("not yet");
  }

  /** Cuts the region until this share of it is decided. */
  public Coverage cover(Demand demand, double share) {
    throw Failures.unsupported("not yet");
  }

  /** Which way a property's number moves with each parameter that varies, as far as is proved. */
  public Map<String, Trend> trends(Entry entry) {
    throw Failures.unsupported("not yet");
  }

  /** The parameters that a point must have for these properties. */
  public static BitSet needed(Document document, List<Entry> entries) {
    throw Failures.unsupported("not yet");
  }
}
