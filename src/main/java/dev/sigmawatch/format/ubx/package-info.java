/** The u-blox UBX protocol: measurements, orbits, position and receiver set-up. */
@NullMarked
package dev.sigmawatch.format.ubx;

import org.jspecify.annotations.NullMarked;
