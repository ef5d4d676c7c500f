/** Numbers, durations, times and positions as people type them, in options and in files alike. */
@NullMarked
package dev.sigmawatch.notation;

import org.jspecify.annotations.NullMarked;
