/** A step of the build: links the lambdas in the jars that the command runs from. */
@NullMarked
package dev.fragmc.internal.cli.linking;

import org.jspecify.annotations.NullMarked;
