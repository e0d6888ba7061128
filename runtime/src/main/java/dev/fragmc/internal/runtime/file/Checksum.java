package dev.fragmc.internal.runtime.file;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A digest of the fields of a result file that values are computed from. It ignores layout and the
 * order of members, so a file still opens after a JSON tool has rewritten it.
 */
final class Checksum {
  private static final List<String> ENTRY_FIELDS =
      List.of(
          "equations", "formula", "stable_form", "exact", "comparison", "constant_value", "query");

  private static final List<String> CORE_FIELDS =
      List.of("equations", "formula", "exact", "systems");

  private Checksum() {}

  static String of(Map<?, ?> document) {
    long hash = combine(digest(document.get("parameters")), digest(document.get("evaluation")));
    for (Object entry : (List<?>) requireNonNull(document.get("results"))) {
      for (String field : ENTRY_FIELDS) {
        hash = combine(hash, digest(((Map<?, ?>) entry).get(field)));
      }
      // Only where it is present, so that the sums of version 1 stay.
      if (((Map<?, ?>) entry).get("core") instanceof Map<?, ?> core) {
        for (String field : CORE_FIELDS) {
          hash = combine(hash, digest(core.get(field)));
        }
      }
    }
    return HexFormat.of().toHexDigits(hash);
  }

  private static long digest(@Nullable Object value) {
    long hash = 0;
    if (value instanceof Map<?, ?> object) {
      for (Map.Entry<?, ?> member : object.entrySet()) {
        hash += combine(digest(member.getKey()), digest(member.getValue()));
      }
    } else if (value instanceof IntArrayList numbers) {
      for (int i = 0; i < numbers.size(); i++) {
        hash = combine(hash, numbers.getInt(i));
      }
    } else if (value instanceof List<?> list) {
      for (Object element : list) {
        hash = combine(hash, digest(element));
      }
    } else if (value instanceof Integer number) {
      hash = number;
    } else if (value != null) {
      String text = value instanceof Json.Digits digits ? digits.text() : value.toString();
      for (int i = 0; i < text.length(); i++) {
        hash = (hash ^ text.charAt(i)) * 0x100000001B3L;
      }
    }
    return hash;
  }

  /** Spelt out here, not taken from a library, because saved files depend on it for ever. */
  private static long combine(long hash, long next) {
    long mixed = (hash + 1) * 0x9E3779B97F4A7C15L + next;
    return mixed ^ (mixed >>> 29);
  }
}
