/** A receiver on a serial port: opening, finding the baud rate, and reopening after an unplug. */
@NullMarked
package dev.sigmawatch.source.serial;

import org.jspecify.annotations.NullMarked;
