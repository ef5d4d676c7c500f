/** Records each station's raw stream in hourly files that replay and calibrate can read. */
@NullMarked
package dev.sigmawatch.store.capture;

import org.jspecify.annotations.NullMarked;
