/** What goes into the page of {@code fragmc report}, whose scripts are among the resources. */
@NullMarked
package dev.fragmc.internal.report;

import org.jspecify.annotations.NullMarked;
