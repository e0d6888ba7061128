package dev.fragmc.internal.language.typed;

import java.util.List;
import java.util.Set;

/**
 * What binding found out about constants.
 *
 * @param inModel those with a value from outside on which the model itself depends
 * @param integers the parameters that are ints, which only bound properties
 */
public record ConstantUse(Set<String> inModel, List<String> integers) {}
