package dev.fragmc.internal.language.listed;

import dev.fragmc.internal.algebra.ExpressionReader;
import dev.fragmc.internal.common.Words;
import dev.fragmc.internal.language.syntax.Place;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The sections of a DRN file before {@code @model}. */
final class DrnHeader {
  private static final int UNSTATED = -1;
  private static final List<String> SECTIONS =
      List.of(
          "@type",
          "@value_type",
          "@parameters",
          "@placeholders",
          "@reward_models",
          "@nr_states",
          "@nr_choices",
          "@model");

  private final LineScanner in;
  private final ValuePool pool;
  private final Map<String, Place> parameters = new LinkedHashMap<>();
  private @Nullable ChainKind kind;
  private String rewardLine = "";
  private int states = UNSTATED;

  /** Reads up to the end of the line {@code @model}. */
  DrnHeader(LineScanner in, ValuePool pool) {
    this.in = in;
    this.pool = pool;
    Set<String> seen = new HashSet<>();
    String section = "";
    while (!section.equals("@model")) {
      if (!in.next() || (section.isEmpty() && in.peek() != '@')) {
        throw in.expected(
            section.isEmpty() ? "a DRN file's first section, such as @type: DTMC" : "@model");
      }
      boolean opens = in.peek() == '@';
      if (opens) {
        Place place = in.place();
        section = in.word(":");
        if (!SECTIONS.contains(section)) {
          throw place.error(
              "unknown section "
                  + Words.abridged(section, 30)
                  + Words.suggestion(section, SECTIONS));
        }
        if (!seen.add(section)) {
          throw place.error("there is a second section " + section);
        }
        in.accept(':');
      }
      if (in.hasMore()) {
        readLine(section, opens);
        in.expectEnd();
      }
    }
    if (kind == null || states == UNSTATED) {
      throw in.place()
          .error((kind == null ? "@type" : "@nr_states") + " must be given before @model");
    }
  }

  private void readLine(String section, boolean opens) {
    Place place = in.place();
    switch (section) {
      case "@type" -> kind = ChainKind.named(in.upTo(""), place);
      case "@value_type" -> {
        String type = in.upTo("").toLowerCase(Locale.ROOT);
        if (!List.of("double", "rational", "exact", "parametric").contains(type)) {
          throw place.error(
              "the value type '"
                  + Words.abridged(type, 30)
                  + "' is not supported; fragmc reads double, rational and parametric");
        }
      }
      case "@parameters" -> readParameters();
      case "@placeholders" -> readPlaceholder();
      case "@reward_models" -> {
        if (!rewardLine.isEmpty()) {
          throw place.error("the names of the reward models must be on one line");
        }
        String names = in.upTo("");
        rewardLine = opens ? names : in.wholeLine();
      }
      case "@nr_states" -> states = in.number("the number of states");
      case "@nr_choices" -> in.number("the number of choices");
      default -> in.expectEnd();
    }
  }

  private void readParameters() {
    while (in.hasMore()) {
      Place place = in.place();
      String name = in.word(",");
      if (!ExpressionReader.isName(name)) {
        throw place.error(
            "a parameter's name has only letters, digits and _, and starts with no digit");
      }
      if (parameters.put(name, place) != null) {
        throw place.error("the parameter '" + name + "' is listed twice");
      }
      in.accept(',');
    }
  }

  private void readPlaceholder() {
    Place place = in.place();
    if (in.peek() != '$') {
      throw in.expected("a placeholder, as in $0 : 1-p");
    }
    String name = in.word(":");
    in.expect(':');
    int start = in.position();
    if (!pool.define(name, pool.number(in.upTo(""), in.source(), start))) {
      throw place.error("the placeholder " + Words.abridged(name, 30) + " is defined twice");
    }
  }

  ChainKind kind() {
    return java.util.Objects.requireNonNull(kind);
  }

  int states() {
    return states;
  }

  Map<String, Place> parameters() {
    return parameters;
  }

  /** The reward models that have a name. */
  List<String> rewardNames() {
    return rewardLine.isBlank() ? List.of() : List.of(rewardLine.strip().split("\\s+"));
  }

  /**
   * The names of so many reward models. One with no name shows only as a space, which an editor may
   * have dropped; then it is unknown which is which.
   */
  List<String> rewardNames(int count, Place place) {
    List<String> named = rewardNames();
    if (named.isEmpty() || named.size() == count) {
      return named.isEmpty() ? Collections.nCopies(count, "") : named;
    }
    List<String> spaced = List.of(rewardLine.replaceFirst(" $", "").split(" ", -1));
    if (spaced.size() < count || !String.join("", spaced.subList(count, spaced.size())).isEmpty()) {
      throw place.error(
          "this lists "
              + Words.count(count, "reward")
              + ", but @reward_models names "
              + named.size());
    }
    return spaced.subList(0, count);
  }
}
