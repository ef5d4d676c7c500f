/** The monitor over recorded data: fault injection, and the figures of a run. */
@NullMarked
package dev.sigmawatch.replay;

import org.jspecify.annotations.NullMarked;
