/** Bytes to neutral values, and back for the simulator. */
@NullMarked
package dev.sigmawatch.format;

import org.jspecify.annotations.NullMarked;
