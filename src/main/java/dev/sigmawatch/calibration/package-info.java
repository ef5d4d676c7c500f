/** From a station's recordings to its nominal noise model, with the evidence for it. */
@NullMarked
package dev.sigmawatch.calibration;

import org.jspecify.annotations.NullMarked;
