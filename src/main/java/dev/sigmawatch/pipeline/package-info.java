/** Joins the decoders to a station's monitor, the same way for the daemon and for offline work. */
@NullMarked
package dev.sigmawatch.pipeline;

import org.jspecify.annotations.NullMarked;
