package dev.sigmawatch.integrity;

/** A named protection level; NaN while there is none. */
public record Level(LevelAxis axis, double meters) {}
