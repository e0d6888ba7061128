package dev.fragmc.internal.analysis.lifting;

/**
 * What lifting found in a box.
 *
 * @param bound no value is greater; infinite if nothing was proved
 * @param corner the point of the box that the states' choices favour
 * @param disagreement for each parameter, about how much the bound owes to the states choosing it
 *     differently, or to its weights being taken apart
 */
public record Lifted(double bound, double[] corner, double[] disagreement) {}
