package dev.fragmc.internal.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** What PRISM's and Storm's flags are called here. */
final class ForeignFlags {
  /** Flags with one meaning, and what to do in their place with check. */
  private record Meaning(String flags, String instead) {}

  private static final List<Meaning> MEANINGS =
      List.of(
          new Meaning("-pf -pctl -csl", "give a property with -p"),
          new Meaning("-prop -property", "pick a property of the file with -p NAME or -p '#2'"),
          new Meaning("--prop", "give a property with -p, or name a file of them after the model"),
          new Meaning(
              "-const --constants",
              "fix constants with --const N=16, or sweep them with --const N=2:2:10"),
          new Meaning(
              "-param --parametric --mode",
              "leave it out, as a const double with no value is a parameter; --param NAME makes"
                  + " one of a constant that has a value"),
          new Meaning(
              "--prism --jani --explicit-drn --explicit -importtrans -importmodel",
              "name the model with no flag, right after the command"),
          new Meaning(
              "-importlabels -importstates -importstaterewards -importtransrewards",
              "leave it out, as the files beside a .tra are found by its name"),
          new Meaning("-dtmc -ctmc", "use --type dtmc or --type ctmc"),
          new Meaning(
              "-exportmodel -exporttrans --exportbuild --exportexplicit",
              "use fragmc build MODEL --out FILE.drn"),
          new Meaning(
              "--region --regionbound", "use fragmc verify or optimise, with --region p=0.1:0.9"),
          new Meaning("--direction", "use fragmc optimise with --max or --min"),
          new Meaning("-exact", "use --exact"),
          new Meaning("-timeout", "use --timeout SECONDS"),
          new Meaning("-javamaxmem -cuddmaxmem", "use --memory 8g"),
          new Meaning("-epsilon --precision", "use --epsilon"),
          new Meaning("-exportresults --exportresult", "use --out FILE, or --format json or csv"),
          new Meaning("-bisim --bisimulation", "leave it out, as states are always lumped"),
          new Meaning("-pc --prismcompat", "leave it out, as CTMCs are read as PRISM reads them"),
          new Meaning(
              "-explicit -sparse -hybrid -mtbdd --engine", "leave it out, as there is one engine"),
          new Meaning("--timemem", "use --stats"),
          new Meaning("-help", "use --help"),
          new Meaning("-version", "run fragmc --version"));

  private ForeignFlags() {}

  /** A line for each such flag among the arguments that is not one of the command's own. */
  static List<String> explain(List<String> arguments, Predicate<String> isOwn) {
    List<String> lines = new ArrayList<>();
    for (String argument : arguments) {
      String flag = argument.replaceFirst("(?s)=.*", "");
      for (Meaning meaning : MEANINGS) {
        if (List.of(meaning.flags().split(" ")).contains(flag) && !isOwn.test(flag)) {
          String tool = flag.startsWith("--") || flag.equals("-pc") ? "Storm" : "PRISM";
          lines.add(flag + " is " + tool + "'s flag; " + meaning.instead());
        }
      }
    }
    return lines.stream().distinct().toList();
  }
}
