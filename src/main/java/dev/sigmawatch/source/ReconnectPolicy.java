package dev.sigmawatch.source;

import java.net.Inet4Address;
import java.net.InetAddress;

/** How often a server may be connected to. */
enum ReconnectPolicy {
  /** A caster on the Internet. RTK2go bans clients that retry within 10 s. */
  PUBLIC(10, 240, 240, 60, 0.2),
  /**
   * Plain TCP, or a caster on the operator's own network. A tunnel from loopback to a public caster
   * looks the same, so the tunnel itself must limit the rate.
   */
  OWN(1, 8, 10, 5, 0.01);

  /** Each wait is stretched by up to this share, so that stations do not retry in step. */
  private static final double JITTER = 0.25;

  private final double firstWaitSeconds;
  private final double longestWaitSeconds;
  private final double refusedLoginWaitSeconds;

  /**
   * The backoff is reset after valid data for this long. Connecting is not enough, because a caster
   * may accept a connection and close it at once.
   */
  final int backoffResetSeconds;

  /** The time between two connections to one server, whichever stations they are for. */
  final double spacingSeconds;

  ReconnectPolicy(
      double firstWaitSeconds,
      double longestWaitSeconds,
      double refusedLoginWaitSeconds,
      int backoffResetSeconds,
      double spacingSeconds) {
    this.firstWaitSeconds = firstWaitSeconds;
    this.longestWaitSeconds = longestWaitSeconds;
    this.refusedLoginWaitSeconds = refusedLoginWaitSeconds;
    this.backoffResetSeconds = backoffResetSeconds;
    this.spacingSeconds = spacingSeconds;
  }

  static ReconnectPolicy towardCasterAt(InetAddress address) {
    byte[] bytes = address.getAddress();
    // The JDK knows neither 100.64.0.0/10, which VPNs use, nor fc00::/7.
    boolean otherPrivate =
        address instanceof Inet4Address
            ? bytes[0] == 100 && (bytes[1] & 0xC0) == 64
            : (bytes[0] & 0xFE) == 0xFC;
    return otherPrivate
            || address.isLoopbackAddress()
            || address.isAnyLocalAddress()
            || address.isSiteLocalAddress()
            || address.isLinkLocalAddress()
        ? OWN
        : PUBLIC;
  }

  /**
   * The wait before the next attempt.
   *
   * @param earlierFailures the number of consecutive failures before this one
   * @param random a uniform random number from 0 to 1, for the jitter
   */
  double waitSeconds(LinkFailure failure, int earlierFailures, double random) {
    // A 429 without Retry-After gets the same long wait as a refused login.
    boolean refused =
        failure.kind() == LinkFailure.Kind.LOGIN
            || (failure.kind() == LinkFailure.Kind.BUSY && failure.retryAfterSeconds() == 0);
    double seconds =
        refused
            ? refusedLoginWaitSeconds
            : Math.min(Math.scalb(firstWaitSeconds, earlierFailures), longestWaitSeconds);
    return Math.max(seconds, (double) failure.retryAfterSeconds()) * (1 + JITTER * random);
  }
}
