/** RTCM 10403.3: observations, station messages and ephemerides, in both directions. */
@NullMarked
package dev.sigmawatch.format.rtcm;

import org.jspecify.annotations.NullMarked;
