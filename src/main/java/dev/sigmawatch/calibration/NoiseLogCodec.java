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
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/**
 * A log as bytes. A log that is cleared after each write gives a series of segments, and reading
 * them in order restores the whole log. The layout is part of the learning file's format, and so is
 * that of a {@link LoggedTrack}'s points. Version 2 adds the places of the bursts, the ranges and
 * the counts of δ.
 */
public final class NoiseLogCodec {
  private NoiseLogCodec() {}

  public static void write(NoiseLog log, DataOutput out) throws IOException {
    out.writeDouble(log.seconds());
    if (log.seconds() > 0) {
      out.writeLong(log.firstTime().nanos());
      out.writeLong(log.lastTime().nanos());
    }
    out.writeInt(log.observables().size());
    for (ObservableLog observable : log.observables()) {
      SortedMap<PairKey, List<LoggedTrack>> tracks = observable.byPair();
      tracks.replaceAll((key, own) -> own.stream().filter(track -> track.size() > 0).toList());
      out.writeInt(observable.chainsKept());
      out.writeInt(tracks.values().stream().mapToInt(List::size).sum());
      for (Map.Entry<PairKey, List<LoggedTrack>> pair : tracks.entrySet()) {
        for (LoggedTrack track : pair.getValue()) {
          writeName(track.satellite, pair.getKey(), out);
          track.write(out);
        }
      }
    }
    out.writeInt(log.bursts.size());
    for (Map.Entry<Integer, Map.Entry<PairKey, Burst>> placed : log.bursts.entrySet()) {
      Burst burst = placed.getValue().getValue();
      writeName(burst.satellite, placed.getValue().getKey(), out);
      out.writeLong(burst.end.nanos());
      out.writeFloat((float) burst.elevationDeg);
      for (double meters : burst.changesMeters) {
        out.writeFloat((float) meters);
      }
      out.writeInt(placed.getKey());
    }
    out.writeInt(log.burstsSeen);
    log.ranges.write(out);
    log.carriers.write(out);
  }

  public static void writePosition(Ecef position, DataOutput out) throws IOException {
    out.writeDouble(position.xMeters());
    out.writeDouble(position.yMeters());
    out.writeDouble(position.zMeters());
  }

  public static Ecef readPosition(DataInput in) throws IOException {
    return new Ecef(in.readDouble(), in.readDouble(), in.readDouble());
  }

  static void writeName(Satellite satellite, PairKey key, DataOutput out) throws IOException {
    out.writeUTF(satellite.toString());
    out.writeUTF(key.signals().toString());
  }

  /** Adds a segment to a log that has had no report. */
  public static void read(DataInput in, int version, NoiseLog log) throws IOException {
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
      if (version == 1) {
        log.addBurst(key, burst);
      } else {
        log.bursts.put(in.readInt(), Map.entry(key, burst));
      }
    }
    if (version >= 2) {
      log.burstsSeen = in.readInt();
      log.ranges.read(in);
      log.carriers.read(in);
    }
  }

  static Satellite readSatellite(DataInput in) throws IOException {
    Satellite satellite = Satellite.parse(in.readUTF());
    if (satellite == null) {
      throw new IOException("no satellite");
    }
    return satellite;
  }

  static PairKey readKey(Constellation constellation, DataInput in) throws IOException {
    SignalPair signals = SignalPair.parse(in.readUTF());
    if (signals == null) {
      throw new IOException("no signal pair");
    }
    return new PairKey(constellation, signals);
  }
}
