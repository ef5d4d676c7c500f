/** A running station's calibration of itself: learning a model, checking it, and watching it. */
@NullMarked
package dev.sigmawatch.commissioning;

import org.jspecify.annotations.NullMarked;
