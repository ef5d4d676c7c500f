package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.PreciseEphemeris;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Hands over the orbits of navigation files as the observations reach them, so that a hundred days
 * need no more memory than one.
 */
final class OrbitSchedule {
  /** No ephemeris is used further than this from its reference time. */
  private static final int LEAD_SECONDS = 6 * 3600;

  /** A file's first records, often those of one satellite, can be this much after its earliest. */
  private static final int FILE_LEAD_SECONDS = 24 * 3600;

  /** Each step back reads the files again, so a stream that keeps jumping is not followed. */
  private static final int MAX_REWINDS = 20;

  /**
   * The order breaks ties, so that of two records for one time the later in the file comes last.
   */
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
          new NoticeMessage(
              Notice.warning(
                  "ambiguous_date",
                  "the observations have no date and the navigation files span days, so they are taken"
                      + " to start near "
                      + earliest
                      + "; if that is wrong, give --date")));
    }
  }

  /** To be called after the last epoch. */
  void warnIfUnused(@Nullable GpsTime lastEpoch) {
    if (!used && earliest != null && lastEpoch != null) {
      listener.accept(
          new NoticeMessage(
              Notice.warning(
                  "orbits_of_another_time",
                  "the navigation data is from about "
                      + earliest
                      + " and the observations end at "
                      + lastEpoch
                      + "; give navigation files of the same days")));
    }
  }

  int glonassChannel(Satellite satellite) {
    return channels.of(satellite);
  }

  /** As {@link GlonassChannels#corrected}. */
  Epoch withChannelsOfOrbits(Epoch epoch) {
    return channels.corrected(epoch);
  }

  /** Hands over every orbit that an epoch of this time could use. */
  void advanceTo(GpsTime time) {
    // One wrong time tag far ahead must not use up the orbits of all that follows.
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

  /** The first always is: joined files may hold earlier days than their first records show. */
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
}
