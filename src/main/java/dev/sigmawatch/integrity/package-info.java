/** Run lengths, thresholds, the risk equations and protection levels. */
@NullMarked
package dev.sigmawatch.integrity;

import org.jspecify.annotations.NullMarked;
