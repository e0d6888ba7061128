package dev.fragmc.internal.cli.report;

import dev.fragmc.internal.algebra.Numbers;
import dev.fragmc.internal.analysis.pareto.Front;
import dev.fragmc.internal.analysis.region.Account;
import dev.fragmc.internal.analysis.region.Aim;
import dev.fragmc.internal.analysis.region.Demand;
import dev.fragmc.internal.analysis.region.Domain;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.pictures.Figure;
import dev.fragmc.internal.runtime.Value;
import dev.fragmc.internal.runtime.file.Json;
import dev.fragmc.internal.runtime.file.ResultWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A Pareto front as a table, as JSON and as a picture. */
public record FrontReport(Front front, Aim first, Aim second, List<Demand> demands, Domain domain) {
  /** Text has no room for the columns of more parameters. */
  private static final int LISTED = 8;

  private static String direction(Aim aim) {
    return aim.greatest() ? "max" : "min";
  }

  private static String words(Aim aim) {
    return (aim.greatest() ? "greatest " : "least ") + aim.entry().title();
  }

  /** The parameters that the points have. */
  private IntStream given() {
    return IntStream.range(0, domain.parameters().size())
        .filter(i -> front.steps().stream().anyMatch(step -> step.first().point().text(i) != null));
  }

  private List<String> header(int[] parameters, int width) {
    List<String> header = new ArrayList<>();
    Stream.of(first, second).forEach(aim -> header.add(Words.abridged(aim.entry().title(), width)));
    header.add("bound");
    IntStream.of(parameters).forEach(i -> header.add(domain.parameters().get(i)));
    return header;
  }

  private List<String> row(
      Front.Step step, int[] parameters, Function<Value, String> shown, int digits) {
    List<String> row = new ArrayList<>();
    row.add(shown.apply(step.first().value()));
    row.add(shown.apply(step.second()));
    row.add(InquiryReport.outwards(step.bound(), first.greatest(), digits));
    for (int parameter : parameters) {
      String text = step.first().point().text(parameter);
      row.add(text == null ? "" : PointText.value(text));
    }
    return row;
  }

  public void addTo(InquiryReport report) {
    report.put("direction", direction(first));
    Map<String, Object> other = ResultWriter.heading(second.entry());
    other.put("direction", direction(second));
    report.put("second", other);
    report.line("Pareto front of the " + words(first) + " and the " + words(second));
    OptimumReport.subjectTo(report, demands);
    boolean settled = front.account().ending() == Account.Ending.SETTLED;
    if (front.steps().isEmpty()) {
      report.line(OptimumReport.noPoint(settled, !demands.isEmpty()));
    } else {
      addTable(report);
    }
    if (!settled) {
      report.line("not converged: " + InquiryReport.whyUnsettled(front.account()));
    }
    report.put("front", front.steps().stream().map(step -> json(step, report)).toList());
    report.put("converged", settled && !front.steps().isEmpty());
    report.account(front.account());
  }

  private void addTable(InquiryReport report) {
    int[] varying =
        given()
            .filter(i -> domain.ranges().get(i).filter(Domain.Range::isPoint).isEmpty())
            .toArray();
    int[] listed = varying.length > LISTED ? new int[0] : varying;
    int digits = report.digits();
    Function<Value, String> shown =
        value -> value.toDouble() == 0 ? value.text() : Numbers.text(value.toDouble(), digits);
    Table table = new Table(header(listed, 30).toArray(String[]::new));
    front.steps().forEach(step -> table.add(row(step, listed, shown, digits).toArray()));
    report.line(table.text(""));
    report.line(
        "proved: no point that is as good as a row in "
            + Words.abridged(second.entry().title(), 30)
            + " passes its bound on "
            + Words.abridged(first.entry().title(), 30));
    if (varying.length > LISTED) {
      report.line(
          "--format csv or json lists the values of the "
              + Words.count(varying.length, "parameter"));
    }
  }

  private Map<String, Object> json(Front.Step step, InquiryReport report) {
    return Json.object(
        "value", ResultWriter.value(step.first().value()),
        "second", ResultWriter.value(step.second()),
        "bound", InquiryReport.jsonOfBound(step.bound(), first.greatest()),
        "point", PointText.json(report.values(step.first().point())));
  }

  public String csv() {
    int[] parameters = given().toArray();
    StringBuilder csv = new StringBuilder(Csv.row(header(parameters, Integer.MAX_VALUE)));
    for (Front.Step step : front.steps()) {
      csv.append(Csv.row(row(step, parameters, Value::text, InquiryReport.DOUBLE_DIGITS)));
    }
    return csv.toString();
  }

  public Figure figure(Map<String, String> constants) {
    List<String> notes = new ArrayList<>(PointText.fixed(constants, domain));
    demands.forEach(demand -> notes.add("subject to " + OptimumReport.describe(demand)));
    return new Figure.Tradeoff(
        "Pareto front",
        notes,
        axis(second),
        axis(first),
        front.steps().stream()
            .map(
                step ->
                    new Figure.Mark(
                        step.second().toDouble(), step.first().value().toDouble(), step.bound()))
            .toList());
  }

  private static String axis(Aim aim) {
    return aim.entry().title() + (aim.greatest() ? " (more is better)" : " (less is better)");
  }
}
