/** Results as text for a person. */
@NullMarked
package dev.fragmc.internal.cli.report;

import org.jspecify.annotations.NullMarked;
