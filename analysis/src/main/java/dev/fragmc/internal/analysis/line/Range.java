package dev.fragmc.internal.analysis.line;

import java.math.BigDecimal;

/**
 * A stretch of the parameter, whose ends are right to their last digit. An end that is not closed
 * does not belong to it.
 */
public record Range(BigDecimal low, boolean lowClosed, BigDecimal high, boolean highClosed) {}
