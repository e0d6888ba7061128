package dev.fragmc.report;

import dev.fragmc.internal.analysis.region.Allowance;
import dev.fragmc.internal.analysis.request.GivenRanges;
import dev.fragmc.internal.common.AtomicFiles;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.common.Monitor;
import dev.fragmc.internal.logic.context.Numerics;
import dev.fragmc.internal.report.Page;
import dev.fragmc.internal.runtime.Document;
import dev.fragmc.internal.runtime.Point;
import dev.fragmc.internal.runtime.StoredResult;
import dev.fragmc.runtime.Result;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Writes a result as one interactive HTML file, as {@code fragmc report} does.
 *
 * <pre>{@code
 * Report.write(result, Map.of("p", 0.9, "r", 0.5), "p=0.5:1,r=0:1", Path.of("retry.html"));
 * }</pre>
 */
public final class Report {
  private Report() {}

  /**
   * Writes the page atomically. A property that fails shows its error there.
   *
   * @param start where the sliders start; the key {@code "*"} stands for all that are not named
   * @param region ranges such as {@code p=0.1:0.9,*=0:1}, over which to verify, or empty
   * @throws dev.fragmc.FragmcException on bad input, or if the thread is interrupted
   */
  public static void write(
      Result result, Map<String, ? extends Number> start, String region, Path file) {
    if (!(result instanceof StoredResult stored)) {
      throw Failures.input("the result is not one that fragmc made or loaded");
    }
    Document document = stored.document();
    Map<String, String> texts = new LinkedHashMap<>();
    start.forEach((name, value) -> texts.put(name, value.toString()));
    Page page =
        new Page(
            document,
            document.entries(),
            Point.of(document.parameters(), texts),
            region.isBlank() ? GivenRanges.NONE : GivenRanges.parse(List.of(region)),
            null,
            new Allowance(Allowance.DEFAULT_PRECISION, Page.DEFAULT_TIME, Numerics.defaults()));
    Monitor monitor = Monitor.silent();
    String html = page.write(Page.NO_MODEL, monitor).html();
    monitor.check();
    AtomicFiles.write(file, html);
  }
}
