package dev.fragmc.internal.runtime;

import dev.fragmc.internal.common.TextFiles;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a result was computed from.
 *
 * @param source the model's file as it was named, or empty if that is unknown
 * @param sha256 the digest of the model's text in UTF-8, with line feeds and no byte-order mark
 * @param constants the values that were fixed from outside, as they were written
 * @param promoted the constants that were made parameters
 */
public record Origin(
    String source, String sha256, Map<String, String> constants, List<String> promoted) {
  /** For a file that does not record its origin. */
  public static final Origin UNKNOWN = new Origin("", "", Map.of(), List.of());

  public static Origin of(
      String source, String text, Map<String, String> constants, List<String> promoted) {
    return new Origin(
        source,
        HexFormat.of().formatHex(digest(TextFiles.normalised(text))),
        new LinkedHashMap<>(constants),
        promoted.stream().distinct().toList());
  }

  /** The SHA-256 of a text in UTF-8. */
  public static byte[] digest(String text) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  /** Why a name can be given no value, if it is one of the fixed constants. */
  public Optional<String> whyFixed(String name) {
    return Optional.ofNullable(constants.get(name))
        .map(
            value ->
                "'"
                    + name
                    + "' was fixed at "
                    + value
                    + " when this result was made; for another value, check "
                    + (source.startsWith("<") ? "the model" : source)
                    + " again");
  }
}
