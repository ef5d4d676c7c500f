/** Immutable values: time, satellite, signal, observation, epoch and position. */
@NullMarked
package dev.sigmawatch.gnss;

import org.jspecify.annotations.NullMarked;
