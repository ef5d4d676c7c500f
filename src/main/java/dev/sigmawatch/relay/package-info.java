/** The monitored relay: RTCM3 that holds only what the monitor has passed, and its NTRIP caster. */
@NullMarked
package dev.sigmawatch.relay;

import org.jspecify.annotations.NullMarked;
