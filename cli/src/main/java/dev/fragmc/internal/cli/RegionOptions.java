package dev.fragmc.internal.cli;

import dev.fragmc.internal.analysis.request.Demands;
import dev.fragmc.internal.analysis.request.GivenRanges;
import dev.fragmc.internal.runtime.Entry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give a region, and what is required in it. */
final class RegionOptions {
  @Option(
      names = "--region",
      paramLabel = "NAME=LOW:HIGH,...",
      description =
          "The range of each parameter, or its one value. The name * stands for all that are not"
              + " named. May be repeated.")
  private List<String> region = new ArrayList<>();

  @Option(
      names = "--require",
      paramLabel = "THRESHOLD",
      description = "What the value must satisfy, such as '>=0.99'.")
  private @Nullable String requirement;

  GivenRanges ranges() {
    return GivenPoint.blaming("--region", () -> GivenRanges.parse(region));
  }

  Entry.@Nullable Comparison required() {
    return requirement == null ? null : Demands.comparison("--require", requirement);
  }
}
