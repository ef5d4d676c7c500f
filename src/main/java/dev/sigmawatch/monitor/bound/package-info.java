/** Turns the tested satellites into protection levels, or says why there are none. */
@NullMarked
package dev.sigmawatch.monitor.bound;

import org.jspecify.annotations.NullMarked;
