package dev.fragmc.internal.logic.paths;

import dev.fragmc.FragmcException;
import dev.fragmc.internal.common.Failures;
import dev.fragmc.internal.logic.model.Infinities;
import dev.fragmc.internal.logic.query.Query;
import java.util.function.IntBinaryOperator;
import org.jspecify.annotations.Nullable;

/** An evaluated {@link Query.Bound}. Its ends are nodes, and the upper one may be infinite. */
public record Interval(
    int @Nullable [] rewards, int low, boolean lowOpen, int high, boolean highOpen) {
  public boolean hasEnd() {
    return !Infinities.isInfinite(high);
  }

  /** Whether it holds no number, by an order on nodes. */
  public boolean isEmpty(IntBinaryOperator order) {
    int span = order.applyAsInt(low, high);
    return span > 0 || (span == 0 && (lowOpen || highOpen));
  }

  /** The error for one that is empty, or starts before 0. */
  public static FragmcException malformed() {
    return Failures.undefined(
        "a bound must be an interval that is not empty and starts at 0 or later");
  }

  /** The error for a bound on rewards of which one is negative. */
  public static FragmcException negativeReward() {
    return Failures.undefined(
        "a reward bound needs rewards of at least 0, but one is negative; make it 0 or more, or"
            + " drop the bound");
  }
}
