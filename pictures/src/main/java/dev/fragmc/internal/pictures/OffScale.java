package dev.fragmc.internal.pictures;

import org.jspecify.annotations.Nullable;

/** The values that have no place on a scale, and are marked instead. */
enum OffScale {
  ZERO("0"),
  INFINITE("infinite"),
  NEGATIVE_INFINITE("minus infinity"),
  INVALID("invalid, or no value");

  final String words;

  OffScale(String words) {
    this.words = words;
  }

  /** Null for a value that the scale can show. */
  static @Nullable OffScale of(double value, Scale scale) {
    if (scale.canShow(value)) {
      return null;
    }
    return Double.isNaN(value)
        ? INVALID
        : value == 0 ? ZERO : value > 0 ? INFINITE : NEGATIVE_INFINITE;
  }
}
