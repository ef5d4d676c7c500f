package dev.sigmawatch.format.ubx;

import dev.sigmawatch.format.OrbitTerm;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.orbit.SignalStatus;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the pages of one satellite's broadcast until they make an ephemeris. */
final class PageSet {
  /** Issue numbers recur within hours, and an old page would bring an old health word. */
  private static final double MAX_AGE_SECONDS = 600;

  /** GLONASS strings whose superframe the receiver has not numbered must share a frame of 30 s. */
  private static final double MAX_UNNUMBERED_AGE_SECONDS = 25;

  final SignalStatus.MessageKind message;

  private final PageLayout layout;
  private final boolean glonass;
  private final boolean mustBeConsecutive;
  private final int[] words;
  private final @Nullable GpsTime[] arrivals;

  /** Bit n is set while page n is held. */
  private int held;

  PageSet(Broadcast broadcast) {
    message =
        broadcast == Broadcast.FNAV ? SignalStatus.MessageKind.FNAV : SignalStatus.MessageKind.MAIN;
    layout = broadcast.layout;
    glonass = broadcast == Broadcast.GLONASS;
    // BeiDou has no issue number in most of its pages.
    mustBeConsecutive = broadcast == Broadcast.D1 || broadcast == Broadcast.D2;
    words = new int[layout.pages() * layout.wordsPerPage];
    arrivals = new GpsTime[layout.pages()];
  }

  /**
   * Takes an intact page.
   *
   * @param now the receiver's time, if it has given any
   * @return the terms of the set if this page completes it, after which collecting starts anew
   */
  @Nullable Map<OrbitTerm, Double> add(int index, int[] page, @Nullable GpsTime now) {
    System.arraycopy(page, 0, words, index * layout.wordsPerPage, layout.wordsPerPage);
    arrivals[index] = now;
    held |= 1 << index;
    boolean unnumbered = glonass && page[3] >>> 16 == 0;
    double maxAgeSeconds = unnumbered ? MAX_UNNUMBERED_AGE_SECONDS : MAX_AGE_SECONDS;
    for (int other = 0; other < arrivals.length && now != null; other++) {
      GpsTime arrival = arrivals[other];
      if (arrival == null) {
        arrivals[other] = now;
      } else if (Math.abs(now.secondsSince(arrival)) > maxAgeSeconds) {
        held &= ~(1 << other);
      }
    }
    if (Integer.bitCount(held) < layout.pages()
        || (mustBeConsecutive && !layout.isConsecutive(words))) {
      return null;
    }
    Map<OrbitTerm, Double> terms = layout.read(words);
    if (terms != null) {
      held = 0;
    }
    return terms;
  }

  /** The time of week at which the set just completed was sent. */
  double sendSecondsOfWeek() {
    return layout.sendSecondsOfWeek(words);
  }
}
