package dev.fragmc.internal.runtime.file;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.markov.SolveReport;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** The fields of an entry that say how it was solved. */
final class ReportCodec {
  private ReportCodec() {}

  static Map<String, Object> encode(List<SolveReport> reports) {
    List<Object> fragments = new ArrayList<>();
    List<Object> problems = new ArrayList<>();
    for (SolveReport report : reports) {
      List<Object> others = new ArrayList<>();
      for (SolveReport.Part part : report.parts()) {
        Map<String, Object> json =
            Json.object(
                "id",
                part.id(),
                "states",
                part.states(),
                "solver",
                part.solver(),
                "parameters",
                part.parameters(),
                "operations",
                part.operations(),
                "seconds",
                new Json.Digits(Numbers.text(part.seconds(), 3)),
                "reused",
                part.reused(),
                "level",
                part.level(),
                "name",
                part.name().isEmpty() ? null : part.name(),
                "within",
                part.within() == 0 ? null : part.within());
        if (part.role() == SolveReport.Role.FRAGMENT) {
          fragments.add(json);
        } else {
          json.put("role", Fields.spelling(part.role()));
          others.add(json);
        }
      }
      problems.add(
          Json.object(
              "states",
              report.states(),
              "alpha",
              report.alpha(),
              "partitioner",
              report.partitioner(),
              "fragments",
              report.fragments().size(),
              "restructurings",
              report.restructurings(),
              "models",
              others));
    }
    return Json.object("fragments", fragments, "problems", problems);
  }

  static List<SolveReport> decode(Fields entry) {
    Iterator<Fields> fragments = entry.objects("fragments").iterator();
    List<SolveReport> reports = new ArrayList<>();
    for (Fields problem : entry.objects("problems")) {
      List<SolveReport.Part> parts = new ArrayList<>();
      for (int i = 0; i < problem.whole("fragments") && fragments.hasNext(); i++) {
        parts.add(part(fragments.next(), SolveReport.Role.FRAGMENT));
      }
      problem
          .objects("models")
          .forEach(model -> parts.add(part(model, model.choice("role", SolveReport.Role.class))));
      Fields.require(!parts.isEmpty(), "a problem has no parts");
      reports.add(
          new SolveReport(
              problem.whole("states"),
              problem.text(
                  "partitioner",
                  problem.whole("alpha") > 0 ? "threshold" : SolveReport.NO_PARTITIONER),
              problem.whole("alpha"),
              problem.whole("restructurings"),
              parts));
    }
    return reports;
  }

  private static SolveReport.Part part(Fields json, SolveReport.Role role) {
    return new SolveReport.Part(
        role,
        json.whole("id"),
        json.whole("level", 1),
        json.whole("states"),
        json.whole("parameters", 0),
        json.text("solver"),
        json.number("seconds", 0),
        json.whole("operations", 0),
        json.truth("reused", false),
        json.text("name", ""),
        json.whole("within", 0));
  }
}
