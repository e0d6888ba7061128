package dev.fragmc.internal.language.syntax;

import static java.util.Objects.requireNonNull;

import dev.fragmc.internal.language.grammar.PrismLexer;
import dev.fragmc.internal.language.grammar.PrismParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.ParserRuleContext;

/** Builds the body of a system block from its parse tree. */
final class CompositionBuilder {
  /** The parallel operators from the loosest to the tightest, which is how PRISM groups them. */
  private static final int[] PRECEDENCE = {
    PrismLexer.INTERLEAVE, PrismLexer.FULL_PARALLEL, PrismLexer.OR
  };

  private final Source source;

  CompositionBuilder(Source source) {
    this.source = source;
  }

  Composition process(PrismParser.ProcessContext node) {
    return group(node.relabelled(), node.parallel(), 0);
  }

  /** Splits at the operators of one level; operator i stands between the parts i and i+1. */
  private Composition group(
      List<PrismParser.RelabelledContext> parts,
      List<PrismParser.ParallelContext> operators,
      int level) {
    if (operators.isEmpty()) {
      return relabelled(parts.get(0));
    }
    List<Composition> groups = new ArrayList<>();
    PrismParser.ParallelContext first = null;
    int from = 0;
    for (int to = 0; to < parts.size(); to++) {
      boolean last = to == operators.size();
      if (last || operators.get(to).getStart().getType() == PRECEDENCE[level]) {
        groups.add(group(parts.subList(from, to + 1), operators.subList(from, to), level + 1));
        from = to + 1;
        first = first == null && !last ? operators.get(to) : first;
        if (!last && !listed(operators.get(to)).equals(listed(requireNonNull(first)))) {
          throw place(operators.get(to))
              .error(
                  "parallel operators with different lists of actions have no precedence; add"
                      + " brackets");
        }
      }
    }
    return first == null
        ? groups.get(0)
        : new Composition.Parallel(
            groups, first.FULL_PARALLEL() != null ? null : listed(first), place(first));
  }

  private static Set<String> listed(PrismParser.ParallelContext operator) {
    return operator.name().stream()
        .map(name -> name.getText())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private Composition relabelled(PrismParser.RelabelledContext node) {
    Composition result =
        node.name() != null
            ? new Composition.Single(node.name().getText(), place(node))
            : node.STRING() != null
                ? new Composition.Named(ExpressionBuilder.unquoted(node.STRING()), place(node))
                : process(node.process());
    for (PrismParser.RelabellingContext change : node.relabelling()) {
      Map<String, String> renaming = new TreeMap<>();
      change.name().forEach(hidden -> renaming.put(hidden.getText(), ""));
      for (PrismParser.ActionRenamingContext pair : change.actionRenaming()) {
        if (renaming.put(pair.name(0).getText(), pair.name(1).getText()) != null) {
          throw place(pair).error("the action '" + pair.name(0).getText() + "' is renamed twice");
        }
      }
      result = new Composition.Relabelled(result, renaming, place(change));
    }
    return result;
  }

  private Place place(ParserRuleContext node) {
    return Parsing.place(source, node.getStart());
  }
}
