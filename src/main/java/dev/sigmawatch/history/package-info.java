/** Outages, availability and continuity from a series of reports. No I/O and no clock. */
@NullMarked
package dev.sigmawatch.history;

import org.jspecify.annotations.NullMarked;
