package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.noise.PairKey;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A log as bytes, so that a station's learning outlasts a restart. The layout is part of the format
 * of the file that holds it, and so is that of a {@link LoggedTrack}'s points. Version 2 adds the
 * ranges at the end.
 */
public final class NoiseLogCodec {
  private final double seconds;
  private final List<GpsTime> span;
  private final List<Part> observables;
  private final SortedMap<PairKey, List<Burst>> bursts;

  private final RangeLog.Contents ranges;

  private record Part(int chainsKept, SortedMap<PairKey, List<LoggedTrack>> tracks) {}

  /** Takes the log as it stands, without copying its points. Another thread may then write it. */
  public NoiseLogCodec(NoiseLog log) {
    seconds = log.seconds();
    span = seconds > 0 ? List.of(log.firstTime(), log.lastTime()) : List.of();
    observables = log.observables().stream().map(NoiseLogCodec::snapshot).toList();
    bursts = log.bursts();
    ranges = log.ranges.contents();
  }

  private static Part snapshot(ObservableLog log) {
    SortedMap<PairKey, List<LoggedTrack>> tracks = new TreeMap<>(log.byPair());
    tracks.replaceAll((key, own) -> own.stream().map(LoggedTrack::snapshot).toList());
    return new Part(log.chainsKept(), tracks);
  }

  public void write(DataOutput out) throws IOException {
    out.writeDouble(seconds);
    for (GpsTime time : span) {
      out.writeLong(time.nanos());
    }
    out.writeInt(observables.size());
    for (Part part : observables) {
      out.writeInt(part.chainsKept);
      out.writeInt(part.tracks.values().stream().mapToInt(List::size).sum());
      for (Map.Entry<PairKey, List<LoggedTrack>> pair : part.tracks.entrySet()) {
        for (LoggedTrack track : pair.getValue()) {
          writeName(track.satellite, pair.getKey(), out);
          track.write(out);
        }
      }
    }
    out.writeInt(bursts.values().stream().mapToInt(List::size).sum());
    for (Map.Entry<PairKey, List<Burst>> pair : bursts.entrySet()) {
      for (Burst burst : pair.getValue()) {
        writeName(burst.satellite, pair.getKey(), out);
        out.writeLong(burst.end.nanos());
        out.writeFloat((float) burst.elevationDeg);
        for (double meters : burst.changesMeters) {
          out.writeFloat((float) meters);
        }
      }
    }
    writeRanges(out);
  }

  private void writeRanges(DataOutput out) throws IOException {
    Ecef origin = ranges.origin();
    out.writeBoolean(origin != null);
    if (origin == null) {
      return;
    }
    out.writeDouble(origin.xMeters());
    out.writeDouble(origin.yMeters());
    out.writeDouble(origin.zMeters());
    out.writeInt(ranges.spacingSeconds());
    out.writeInt(ranges.points().size());
    for (RangeLog.Point point : ranges.points()) {
      writeName(point.satellite(), point.pair(), out);
      out.writeLong(point.nanos());
      out.writeLong(point.arcNanos());
      out.writeBoolean(point.preciseOrbit());
      out.writeBoolean(point.groupDelayKnown());
      out.writeFloat(point.azimuthDeg());
      out.writeFloat(point.elevationDeg());
      out.writeDouble(point.meters());
    }
  }

  private static RangeLog.Contents readRanges(DataInput in) throws IOException {
    Ecef origin = new Ecef(in.readDouble(), in.readDouble(), in.readDouble());
    int spacingSeconds = in.readInt();
    List<RangeLog.Point> points = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      Satellite satellite = readSatellite(in);
      PairKey pair = readKey(satellite.constellation(), in);
      points.add(
          new RangeLog.Point(
              in.readLong(),
              in.readLong(),
              satellite,
              pair,
              in.readBoolean(),
              in.readBoolean(),
              in.readFloat(),
              in.readFloat(),
              in.readDouble()));
    }
    return new RangeLog.Contents(origin, spacingSeconds, points);
  }

  private static void writeName(Satellite satellite, PairKey key, DataOutput out)
      throws IOException {
    out.writeUTF(satellite.toString());
    out.writeUTF(key.signals().toString());
  }

  /** Fills a new log so that it goes on from the one that was written, and returns it. */
  public static NoiseLog read(DataInput in, int version, NoiseLog log) throws IOException {
    double seconds = in.readDouble();
    if (seconds > 0) {
      log.resume(seconds, new GpsTime(in.readLong()), new GpsTime(in.readLong()));
    }
    int observables = in.readInt();
    if (observables > log.observables().size()) {
      throw new IOException("too many observables");
    }
    for (ObservableLog observable : log.observables().subList(0, observables)) {
      int chainsKept = in.readInt();
      for (int left = in.readInt(); left > 0; left--) {
        Satellite satellite = readSatellite(in);
        observable.track(readKey(satellite.constellation(), in), satellite).read(in);
      }
      observable.resume(chainsKept);
    }
    for (int left = in.readInt(); left > 0; left--) {
      Satellite satellite = readSatellite(in);
      PairKey key = readKey(satellite.constellation(), in);
      Burst burst =
          new Burst(
              satellite,
              new GpsTime(in.readLong()),
              in.readFloat(),
              new double[Burst.HISTORY + Burst.LENGTH]);
      for (int i = 0; i < burst.changesMeters.length; i++) {
        burst.changesMeters[i] = in.readFloat();
      }
      log.addBurst(key, burst);
    }
    if (version >= 2 && in.readBoolean()) {
      log.ranges.resume(readRanges(in));
    }
    return log;
  }

  private static Satellite readSatellite(DataInput in) throws IOException {
    Satellite satellite = Satellite.parse(in.readUTF());
    if (satellite == null) {
      throw new IOException("no satellite");
    }
    return satellite;
  }

  private static PairKey readKey(Constellation constellation, DataInput in) throws IOException {
    SignalPair signals = SignalPair.parse(in.readUTF());
    if (signals == null) {
      throw new IOException("no signal pair");
    }
    return new PairKey(constellation, signals);
  }
}
