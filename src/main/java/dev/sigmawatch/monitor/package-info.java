/** One station: an epoch in, a report out. No thread, socket, clock or logger. */
@NullMarked
package dev.sigmawatch.monitor;

import org.jspecify.annotations.NullMarked;
