package dev.fragmc.internal.fragmenter;

/**
 * A state's transitions and reward. It is replaced, never changed, which makes undoing cheap.
 *
 * @param looping whether the weights need not sum to 1, as in a {@code Problem}
 */
public record Row(int[] targets, int[] weights, boolean looping, int reward) {}
