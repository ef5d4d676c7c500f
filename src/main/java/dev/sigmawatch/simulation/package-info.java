/** A seeded synthetic station, and the faults that can be put into its code. */
@NullMarked
package dev.sigmawatch.simulation;

import org.jspecify.annotations.NullMarked;
