/** JMH benchmarks. {@code scripts/kernels.sh} runs them. */
@NullMarked
package dev.fragmc.internal.benchmarks;

import org.jspecify.annotations.NullMarked;
