/** What outlives the process: each station's journal of alarms and its saved state. */
@NullMarked
package dev.sigmawatch.store;

import org.jspecify.annotations.NullMarked;
