/** Broadcast and precise orbits, look angles and a coarse own position. */
@NullMarked
package dev.sigmawatch.orbit;

import org.jspecify.annotations.NullMarked;
