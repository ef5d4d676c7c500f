package dev.sigmawatch.recording;

import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.gnss.GpsTime;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Puts files in time order, although an RTCM3 file may know only its time of week. */
final class FileOrder {
  private static final Comparator<FileProbe> BY_START = Comparator.comparing(FileOrder::start);

  private FileOrder() {}

  /** The options with the date of {@code start}. Unchanged if that is null or has no week. */
  static DecoderOptions startingAt(DecoderOptions options, @Nullable GpsTime start) {
    return start == null || !start.isDated()
        ? options
        : withDate(options, start.toCalendar().toLocalDate());
  }

  static DecoderOptions withDate(DecoderOptions options, @Nullable LocalDate date) {
    return new DecoderOptions(
        date,
        options.orbitDateHint(),
        options.now(),
        options.live(),
        options.leapSeconds(),
        options.glonassChannels());
  }

  /**
   * The files by their first epochs, each with the best date known for it.
   *
   * @param date the user's date for the first byte stream
   */
  static List<FileProbe> order(List<FileProbe> probes, @Nullable LocalDate date) {
    if (probes.size() == 1 && probes.get(0).start() == null) {
      return probes;
    }
    List<FileProbe> rinex = new ArrayList<>();
    List<FileProbe> streams = new ArrayList<>();
    for (FileProbe probe : probes) {
      (probe.rinexType() != null ? rinex : streams).add(probe);
    }
    streams = orderStreams(streams);
    if (!streams.isEmpty() && date != null) {
      streams = shifted(streams, 0, GpsTime.ofCalendar(date.atTime(LocalTime.NOON)));
    } else if (!streams.isEmpty() && !rinex.isEmpty() && !start(streams.get(0)).isDated()) {
      streams = shifted(streams, 0, start(rinex.stream().min(BY_START).orElseThrow()));
    }
    rinex.addAll(streams);
    rinex.sort(BY_START);
    return rinex;
  }

  private static List<FileProbe> orderStreams(List<FileProbe> streams) {
    List<FileProbe> dated =
        streams.stream().filter(each -> start(each).isDated()).sorted(BY_START).toList();
    if (dated.size() == streams.size()) {
      return dated;
    }
    List<FileProbe> order = runsForward(streams) ? streams : aroundTheWeek(streams);
    List<FileProbe> chain = new ArrayList<>();
    GpsTime time = GpsTime.of(GpsTime.UNDATED_WEEK, start(order.get(0)).secondsOfWeek());
    for (FileProbe probe : order) {
      time = time.plusSeconds(secondsAhead(time, start(probe)));
      chain.add(probe.startingAt(time));
    }
    if (dated.isEmpty()) {
      return chain;
    }
    // Undated files take their weeks from the first dated file. Dated files keep their own.
    List<FileProbe> placed = shifted(chain, order.indexOf(dated.get(0)), start(dated.get(0)));
    for (FileProbe probe : dated) {
      placed.set(order.indexOf(probe), probe);
    }
    placed.sort(BY_START);
    return placed;
  }

  /**
   * Whether each file starts within half a week after the one before. The given order is then kept,
   * since nothing else can order undated files that span more than a week.
   */
  private static boolean runsForward(List<FileProbe> streams) {
    for (int i = 1; i < streams.size(); i++) {
      if (secondsAhead(start(streams.get(i - 1)), start(streams.get(i)))
          > GpsTime.SECONDS_PER_WEEK / 2.0) {
        return false;
      }
    }
    return true;
  }

  /** Sorts by time of week, and starts with the file that follows the longest gap. */
  private static List<FileProbe> aroundTheWeek(List<FileProbe> streams) {
    List<FileProbe> sorted = new ArrayList<>(streams);
    sorted.sort(Comparator.comparingDouble(each -> start(each).secondsOfWeek()));
    int first = 0;
    double longestSeconds = -1;
    for (int i = 0; i < sorted.size(); i++) {
      FileProbe before = sorted.get(Math.floorMod(i - 1, sorted.size()));
      double pauseSeconds = secondsAhead(start(before), start(sorted.get(i)));
      if (pauseSeconds > longestSeconds) {
        longestSeconds = pauseSeconds;
        first = i;
      }
    }
    Collections.rotate(sorted, -first);
    return sorted;
  }

  /** From one time forward to the other's time of week. */
  private static double secondsAhead(GpsTime from, GpsTime to) {
    return Math.floorMod(to.nanos() - from.nanos(), GpsTime.NANOS_PER_WEEK) / 1e9;
  }

  /**
   * Shifts all files by whole weeks, so that the one at {@code index} is nearest to {@code near}.
   */
  private static List<FileProbe> shifted(List<FileProbe> probes, int index, GpsTime near) {
    GpsTime from = start(probes.get(index));
    long nanos = near.nearestWithSecondsOfWeek(from.secondsOfWeek()).nanos() - from.nanos();
    List<FileProbe> moved = new ArrayList<>();
    for (FileProbe probe : probes) {
      moved.add(probe.startingAt(new GpsTime(start(probe).nanos() + nanos)));
    }
    return moved;
  }

  private static GpsTime start(FileProbe probe) {
    return Objects.requireNonNull(probe.start());
  }
}
