package dev.sigmawatch.integrity;

import dev.sigmawatch.diagnostic.Internal;

/** A named protection level; NaN while there is none. */
@Internal
public record Level(LevelAxis axis, double meters) {}
