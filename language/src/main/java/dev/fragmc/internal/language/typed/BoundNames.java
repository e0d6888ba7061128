package dev.fragmc.internal.language.typed;

import dev.fragmc.internal.language.syntax.Declarations.Abbreviation;
import dev.fragmc.internal.language.syntax.Declarations.ConstantDecl;
import dev.fragmc.internal.language.syntax.Declarations.PropertyDecl;
import dev.fragmc.internal.language.syntax.Expr;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the names that properties use in bounds such as {@code F<=k}, and nowhere else. */
final class BoundNames {
  private final Names names;
  private final List<Expr> bounds = new ArrayList<>();

  private BoundNames(Names names) {
    this.names = names;
  }

  static Set<String> of(List<PropertyDecl> properties, Names names) {
    BoundNames search = new BoundNames(names);
    Set<String> elsewhere = search.follow(properties.stream().map(PropertyDecl::body).toList());
    Set<String> found = search.follow(List.copyOf(search.bounds));
    found.removeAll(elsewhere);
    return found;
  }

  /** The names that expressions depend on, apart from their bounds, which are set aside. */
  private Set<String> follow(List<Expr> roots) {
    Set<String> found = new HashSet<>();
    Deque<Expr> pending = new ArrayDeque<>(roots);
    while (!pending.isEmpty()) {
      names.monitor().check();
      Expr expr = pending.pop();
      if (expr instanceof Expr.Name name && found.add(name.name())) {
        add(pending, definition(name.name()));
      } else if (expr instanceof Expr.Quoted label && found.add('"' + label.name())) {
        add(pending, valueOf(names.labels().get(label.name())));
      } else if (expr instanceof Expr.Call call) {
        pending.addAll(call.operands());
      } else if (expr instanceof Expr.Function function) {
        pending.addAll(function.arguments());
      } else if (expr instanceof Expr.Temporal temporal) {
        pending.addAll(temporal.operands());
        temporal.bounds().forEach(span -> setAside(span, pending));
      } else if (expr instanceof Expr.Conditional conditional) {
        add(pending, conditional.path(), conditional.condition());
      } else if (expr instanceof Expr.RewardPath path) {
        add(pending, path.restriction());
        setAside(path.bound(), pending);
      } else if (expr instanceof Expr.Measure measure) {
        add(pending, measure.structure(), measure.body());
      } else if (expr instanceof Expr.Earned earned) {
        add(pending, earned.inStates(), earned.onSteps());
      } else if (expr instanceof Expr.Filter filter) {
        add(pending, filter.operand(), filter.states());
      }
    }
    return found;
  }

  private void setAside(Expr.@Nullable Span span, Deque<Expr> pending) {
    if (span != null) {
      add(pending, span.structure());
      add(bounds, span.low(), span.high());
    }
  }

  private @Nullable Expr definition(String name) {
    ConstantDecl constant = names.constants().get(name);
    if (constant == null) {
      return valueOf(names.formulas().get(name));
    }
    return names.term(name) == null ? constant.value() : null;
  }

  private static @Nullable Expr valueOf(@Nullable Abbreviation abbreviation) {
    return abbreviation == null ? null : abbreviation.value();
  }

  private static void add(Collection<Expr> to, @Nullable Expr... parts) {
    for (Expr part : parts) {
      if (part != null) {
        to.add(part);
      }
    }
  }
}
