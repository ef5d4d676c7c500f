package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.orbit.GlonassEphemeris;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * The GLONASS channels of navigation files. They overrule those of a RINEX header, which is often
 * copied from an old template. A channel that is one off makes code minus carrier drift by up to
 * 0.3 m/s.
 */
final class GlonassChannels {
  /** Merged files hold stray records, so one orbit this recent that agrees upholds the header. */
  private static final int AGREEMENT_SECONDS = 6 * 3600;

  /** Two opposite satellites and a spare. Orbits that put more on one channel know none. */
  private static final int MOST_ON_ONE_CHANNEL = 3;

  private final Consumer<Notice> notices;
  private final Map<Satellite, Integer> latest = new HashMap<>();

  /** When each satellite last had each channel. */
  private final Map<Map.Entry<Satellite, Integer>, GpsTime> lastSeen = new HashMap<>();

  private final Set<Satellite> reported = new HashSet<>();

  GlonassChannels(Consumer<Notice> notices) {
    this.notices = notices;
  }

  void learn(GlonassEphemeris orbit) {
    latest.put(orbit.satellite(), orbit.channel());
    lastSeen.put(Map.entry(orbit.satellite(), orbit.channel()), orbit.referenceTime());
  }

  int of(Satellite satellite) {
    return latest.getOrDefault(satellite, SatelliteObservations.NO_CHANNEL);
  }

  /** An epoch of a RINEX file, with the orbits' channel wherever they contradict the header. */
  Epoch corrected(Epoch epoch) {
    List<SatelliteObservations> satellites = epoch.satellites();
    int first = 0;
    while (first < satellites.size() && !isContradicted(satellites.get(first), epoch.time())) {
      first++;
    }
    if (first == satellites.size()) {
      return epoch;
    }
    List<SatelliteObservations> mended = new ArrayList<>(satellites);
    List<Satellite> news = new ArrayList<>();
    for (int i = first; i < mended.size(); i++) {
      SatelliteObservations observed = mended.get(i);
      if (isContradicted(observed, epoch.time())) {
        Satellite satellite = observed.satellite();
        mended.set(i, new SatelliteObservations(satellite, of(satellite), observed.observations()));
        if (reported.add(satellite)) {
          news.add(satellite);
        }
      }
    }
    if (!news.isEmpty()) {
      String names = news.stream().sorted().map(String::valueOf).collect(Collectors.joining(", "));
      notices.accept(
          Notice.warning(
              "glonass_channels:" + names,
              "the RINEX header and the orbits disagree on the GLONASS channel of "
                  + names
                  + "; that of the orbits is used"));
    }
    return new Epoch(epoch.time(), mended, epoch.restart(), epoch.smoothing());
  }

  private boolean isContradicted(SatelliteObservations observed, GpsTime time) {
    int stated = observed.glonassChannel();
    if (stated == SatelliteObservations.NO_CHANNEL) {
      return false;
    }
    int broadcast = of(observed.satellite());
    if (broadcast == stated || broadcast == SatelliteObservations.NO_CHANNEL) {
      return false;
    }
    GpsTime agreed = lastSeen.get(Map.entry(observed.satellite(), stated));
    return (agreed == null || time.secondsSince(agreed) > AGREEMENT_SECONDS)
        && Collections.frequency(latest.values(), broadcast) <= MOST_ON_ONE_CHANNEL;
  }
}
