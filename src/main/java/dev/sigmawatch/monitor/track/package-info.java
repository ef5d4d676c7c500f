/** Follows the data rate, the antenna and each satellite from epoch to epoch. */
@NullMarked
package dev.sigmawatch.monitor.track;

import org.jspecify.annotations.NullMarked;
