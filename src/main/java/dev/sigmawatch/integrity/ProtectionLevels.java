package dev.sigmawatch.integrity;

/** Bounds on the position error that code noise causes. */
public record ProtectionLevels(double verticalMeters, double horizontalMeters) {}
