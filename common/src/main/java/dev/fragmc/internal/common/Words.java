package dev.fragmc.internal.common;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;

/** Small pieces of English for messages, independent of the locale. */
public final class Words {
  private static final int LISTED = 8;

  private Words() {}

  /** "1 state", "1,024 states". */
  public static String count(long number, String noun) {
    return grouped(number) + " " + noun + (number == 1 ? "" : "s");
  }

  /** The number with commas between its thousands. */
  public static String grouped(long number) {
    StringBuilder text = new StringBuilder(Long.toString(number));
    for (int at = text.length() - 3; at > (number < 0 ? 1 : 0); at -= 3) {
      text.insert(at, ',');
    }
    return text.toString();
  }

  /** The first few items, and how many more there are. */
  public static String some(List<String> items) {
    return items.size() <= LISTED
        ? String.join(", ", items)
        : String.join(", ", items.subList(0, LISTED))
            + " and "
            + grouped(items.size() - LISTED)
            + " more";
  }

  /** The text, cut to about {@code length} characters. */
  public static String abridged(String text, int length) {
    return text.length() <= length ? text : text.substring(0, length - 3) + "...";
  }

  /** "; did you mean 'x'?" for the known name nearest to a misspelt one, or nothing. */
  public static String suggestion(String name, Collection<String> known) {
    String best = "";
    int least = Math.max(1, (name.length() + 1) / 3) + 1;
    for (String candidate : new TreeSet<>(known)) {
      if (Math.abs(candidate.length() - name.length()) < least && name.length() < 200) {
        int distance = distance(name.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
        if (distance < least) {
          least = distance;
          best = "; did you mean '" + candidate + "'?";
        }
      }
    }
    return best;
  }

  /** Edit distance in which swapping two neighbours is one edit. */
  private static int distance(String a, String b) {
    int[][] cost = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int replace = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(replace, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[a.length()][b.length()];
  }
}
