package dev.sigmawatch.diagnostic;

import java.util.Objects;

/** The release that is running. */
public final class Version {
  /** From the jar's manifest. */
  public static final String CURRENT =
      Objects.requireNonNullElse(
          Version.class.getPackage().getImplementationVersion(), "unpackaged");

  private Version() {}
}
