/** The daemon's one source of time, so that a test can run it for days in seconds. */
@NullMarked
package dev.sigmawatch.clock;

import org.jspecify.annotations.NullMarked;
