package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.PreciseEphemeris;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Delivers the ephemerides of navigation files shortly before the epochs that need them, so that
 * 100 days of data need no more memory than one.
 */
final class OrbitSchedule {
  /** No ephemeris is used further than this from its reference time. */
  private static final int LEAD_SECONDS = 6 * 3600;

  /** A file's first records, often those of one satellite, can be this much after its earliest. */
  private static final int FILE_LEAD_SECONDS = 24 * 3600;

  /** When time jumps back, the files are read again, but at most this many times. */
  private static final int MAX_REWINDS = 20;

  /** Sorted by reference time. Records with the same time keep their order in the file. */
  private record PendingOrbit(Ephemeris ephemeris, long order) implements Comparable<PendingOrbit> {
    @Override
    public int compareTo(PendingOrbit other) {
      int byTime = ephemeris.referenceTime().compareTo(other.ephemeris.referenceTime());
      return byTime != 0 ? byTime : Long.compare(order, other.order);
    }
  }

  private final List<FileProbe> sorted;
  private final Queue<FileProbe> files;
  private final Queue<PendingOrbit> waiting = new PriorityQueue<>();
  private final DecoderOptions options;
  private final ReceiverListener listener;
  private final @Nullable GpsTime earliest;
  private final boolean ambiguous;
  private final GlonassChannels channels;
  private GpsTime reached = new GpsTime(0);
  private int rewinds;
  private long count;
  private boolean used;

  OrbitSchedule(List<FileProbe> probes, DecoderOptions options, ReceiverListener listener) {
    this.sorted = probes.stream().sorted(Comparator.comparing(OrbitSchedule::time)).toList();
    this.files = new ArrayDeque<>(sorted);
    this.options = options;
    this.listener = listener;
    this.channels = new GlonassChannels(notice -> listener.accept(new NoticeMessage(notice)));
    this.earliest = sorted.isEmpty() ? null : time(sorted.get(0));
    this.ambiguous =
        earliest != null
            && time(sorted.get(sorted.size() - 1)).secondsSince(earliest) > 3 * FILE_LEAD_SECONDS;
  }

  private static GpsTime time(FileProbe probe) {
    return Objects.requireNonNull(probe.orbitTime());
  }

  /** The time near which a stream without a date is taken to start. */
  @Nullable GpsTime dateHint() {
    return earliest;
  }

  /** To be called when a stream is dated by {@link #dateHint}. */
  void warnIfHintIsAmbiguous() {
    if (ambiguous) {
      listener.accept(
          NoticeMessage.warning(
              "ambiguous_date",
              "the observations have no date and the navigation files span days, so they are taken"
                  + " to start near "
                  + earliest
                  + "; if that is wrong, give --date"));
    }
  }

  /** To be called after the last epoch. */
  void warnIfUnused(@Nullable GpsTime lastEpoch) {
    if (!used && earliest != null && lastEpoch != null) {
      listener.accept(
          NoticeMessage.warning(
              "orbits_of_another_time",
              "the navigation data is from about "
                  + earliest
                  + " and the observations end at "
                  + lastEpoch
                  + "; give navigation files of the same days"));
    }
  }

  int glonassChannel(Satellite satellite) {
    return channels.of(satellite);
  }

  /** As {@link GlonassChannels#corrected}. */
  Epoch withChannelsOfOrbits(Epoch epoch) {
    return channels.corrected(epoch);
  }

  /** Delivers every ephemeris that an epoch of this time could use. */
  void advanceTo(GpsTime time) {
    // A wrong time tag far in the future makes this skip ephemerides that later epochs need, so the
    // files are read again when time jumps back.
    if (reached.secondsSince(time) > LEAD_SECONDS && rewinds < MAX_REWINDS) {
      rewinds++;
      waiting.clear();
      files.clear();
      files.addAll(sorted);
    }
    reached = time;
    release(time);
    while (!files.isEmpty() && isNextFileDue(time)) {
      load(files.remove().file());
      release(time);
    }
  }

  /**
   * The first file is always due: a concatenated file may hold earlier days than it starts with.
   */
  private boolean isNextFileDue(GpsTime time) {
    return files.size() == sorted.size()
        || time(files.element()).secondsSince(time) <= LEAD_SECONDS + FILE_LEAD_SECONDS;
  }

  private void release(GpsTime time) {
    while (!waiting.isEmpty()
        && waiting.element().ephemeris().referenceTime().secondsSince(time) <= LEAD_SECONDS) {
      Ephemeris ephemeris = waiting.remove().ephemeris();
      if (ephemeris instanceof GlonassEphemeris glonass) {
        channels.learn(glonass);
      }
      GpsTime end =
          ephemeris instanceof PreciseEphemeris table ? table.endTime() : ephemeris.referenceTime();
      if (time.secondsSince(end) <= LEAD_SECONDS) {
        used = true;
        listener.accept(new EphemerisMessage(ephemeris));
      }
    }
  }

  private void load(InputFile part) {
    try {
      NavFiles.readOrbits(
          part,
          options,
          ephemeris -> waiting.add(new PendingOrbit(ephemeris, count++)),
          notice -> listener.accept(new NoticeMessage(notice)));
    } catch (IOException e) {
      listener.accept(new NoticeMessage(InputFileReader.endsEarly(part.name(), e)));
    }
  }

  /**
   * The GLONASS channels of navigation files. They overrule those of a RINEX header, which is often
   * copied from an old template. A channel that is one off makes code minus carrier drift by up to
   * 0.3 m/s.
   */
  private static final class GlonassChannels {
    /**
     * Merged files hold some wrong records, so the header's channel is kept if an ephemeris at most
     * this old agrees with it.
     */
    private static final int AGREEMENT_SECONDS = 6 * 3600;

    /**
     * Two antipodal satellites and a spare. More on one channel means that the files give a
     * placeholder.
     */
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
      List<SatelliteObservations> corrected = new ArrayList<>(satellites);
      List<Satellite> unreported = new ArrayList<>();
      for (int i = first; i < corrected.size(); i++) {
        SatelliteObservations observed = corrected.get(i);
        if (isContradicted(observed, epoch.time())) {
          Satellite satellite = observed.satellite();
          corrected.set(
              i, new SatelliteObservations(satellite, of(satellite), observed.observations()));
          if (reported.add(satellite)) {
            unreported.add(satellite);
          }
        }
      }
      if (!unreported.isEmpty()) {
        String names =
            unreported.stream().sorted().map(String::valueOf).collect(Collectors.joining(", "));
        notices.accept(
            Notice.warning(
                "glonass_channels:" + names,
                "the RINEX header and the orbits disagree on the GLONASS channel of "
                    + names
                    + "; that of the orbits is used"));
      }
      return new Epoch(epoch.time(), corrected, epoch.restart(), epoch.smoothing());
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
}
