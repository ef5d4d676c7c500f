package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells when an epoch check has objected to a satellite for long enough to raise an alarm. */
final class Persistence {
  private static final double SECONDS = 300;
  private static final int EPOCHS = 5;

  /** Few satellites are objected to at once, and mostly none. */
  private final Map<Satellite, Objection> standing = new HashMap<>();

  private static final class Objection {
    final GpsTime since;
    int epochs;

    Objection(GpsTime since) {
      this.since = since;
    }
  }

  /** Takes an epoch's verdict, and says whether the objection has lasted without a break. */
  boolean lasts(Satellite satellite, GpsTime time, boolean objects) {
    if (!objects) {
      forget(satellite);
      return false;
    }
    Objection objection = standing.computeIfAbsent(satellite, unused -> new Objection(time));
    return ++objection.epochs >= EPOCHS && Math.abs(time.secondsSince(objection.since)) >= SECONDS;
  }

  boolean isEmpty() {
    return standing.isEmpty();
  }

  void forget(@Nullable Satellite satellite) {
    if (!standing.isEmpty()) {
      standing.remove(satellite);
    }
  }
}
