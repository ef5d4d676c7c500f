package dev.sigmawatch.store;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.MonitorState;
import dev.sigmawatch.monitor.status.SavedArc;
import dev.sigmawatch.noise.SavedConstant;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.GlonassEphemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.SignalStatus;
import dev.sigmawatch.store.StateFile.Snapshot;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** The body of a state file. docs/files.md gives the layout. */
final class StateCodec {
  private StateCodec() {}

  static void write(Snapshot snapshot, DataOutput out) throws IOException {
    MonitorState state = snapshot.state();
    out.writeLong(snapshot.journalSequence());
    out.writeLong(snapshot.token());
    out.writeInt(snapshot.standing().entries().size());
    for (JournalEntry entry : snapshot.standing().entries()) {
      out.writeUTF(JournalLine.encode(entry).strip());
    }
    out.writeInt(state.held().size());
    for (DetectorKey latch : state.held()) {
      writeKey(latch, out);
    }
    out.writeInt(state.sums().size());
    for (Map.Entry<DetectorKey, Double> sum : state.sums().entrySet()) {
      writeKey(sum.getKey(), out);
      out.writeDouble(sum.getValue());
    }
    Ecef position = state.position();
    out.writeBoolean(position != null);
    if (position != null) {
      write(out, position.xMeters(), position.yMeters(), position.zMeters());
    }
    out.writeInt(state.orbits().size());
    for (Ephemeris orbit : state.orbits()) {
      out.writeUTF(orbit.satellite().toString());
      out.writeLong(orbit.referenceTime().nanos());
      out.writeInt(orbit.health());
      out.writeBoolean(orbit instanceof GlonassEphemeris);
      if (orbit instanceof GlonassEphemeris glonass) {
        writeGlonass(glonass, out);
      } else {
        writeKepler((KeplerEphemeris) orbit, out);
      }
    }
    SavedArcCodec.write(state.arcs(), out);
  }

  static Snapshot read(int version, DataInput in) throws IOException {
    long journalSequence = in.readLong();
    long token = version < 3 ? Snapshot.NO_TOKEN : in.readLong();
    StandingEntries standing = version == 1 ? StandingEntries.NONE : readStanding(in);
    Set<DetectorKey> held = new HashSet<>();
    for (int left = in.readInt(); left > 0; left--) {
      held.add(readKey(in));
    }
    Map<DetectorKey, Double> sums = new HashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      DetectorKey key =
          version == 1 ? new DetectorKey("variance", satellite(in.readUTF())) : readKey(in);
      sums.put(key, in.readDouble());
    }
    if (version == 1) {
      DetectorKey station = new DetectorKey("station", null);
      if (in.readBoolean()) {
        held.add(station);
      }
      sums.put(station, in.readDouble());
    }
    Ecef position = in.readBoolean() ? readPosition(in) : null;
    List<Ephemeris> orbits = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      Satellite satellite = satellite(in.readUTF());
      GpsTime time = new GpsTime(in.readLong());
      int health = in.readInt();
      orbits.add(
          in.readBoolean()
              ? readGlonass(satellite, time, health, in)
              : readKepler(satellite, time, health, in)
                  .withSignals(version == 1 ? SignalStatus.UNKNOWN : readSignals(in)));
    }
    if (version == 2) {
      SavedArcCodec.skipVersion2(in);
    }
    List<SavedArc> arcs = version < 3 ? List.of() : SavedArcCodec.read(in);
    return new Snapshot(
        new MonitorState(held, sums, position, orbits, arcs), journalSequence, standing, token);
  }

  private static StandingEntries readStanding(DataInput in) throws IOException {
    List<JournalEntry> entries = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      JournalEntry entry = JournalLine.decode(in.readUTF(), Path.of("state.bin"));
      if (entry == null) {
        throw new IOException("a damaged entry");
      }
      entries.add(entry);
    }
    return new StandingEntries(List.copyOf(entries));
  }

  private static void writeKey(DetectorKey key, DataOutput out) throws IOException {
    out.writeUTF(Objects.toString(key.satellite(), ""));
    out.writeUTF(key.detector());
  }

  private static DetectorKey readKey(DataInput in) throws IOException {
    String name = in.readUTF();
    return new DetectorKey(in.readUTF(), name.isEmpty() ? null : satellite(name));
  }

  static Satellite satellite(String name) throws IOException {
    Satellite satellite = Satellite.parse(name);
    if (satellite == null) {
      throw new IOException("unknown satellite");
    }
    return satellite;
  }

  private static void writeKepler(KeplerEphemeris orbit, DataOutput out) throws IOException {
    out.writeInt(orbit.issue());
    KeplerEphemeris.Elements elements = orbit.elements();
    write(out, elements.sqrtSemiMajorAxis(), elements.eccentricity(), elements.meanAnomalyRad());
    write(out, elements.meanMotionCorrectionRadPerSecond());
    write(out, elements.ascendingNodeRad(), elements.ascendingNodeRateRadPerSecond());
    write(out, elements.inclinationRad(), elements.inclinationRateRadPerSecond());
    write(out, elements.perigeeRad());
    KeplerEphemeris.Harmonics terms = orbit.harmonics();
    write(out, terms.cucRad(), terms.cusRad(), terms.crcMeters(), terms.crsMeters());
    write(out, terms.cicRad(), terms.cisRad());
    KeplerEphemeris.Clock clock = orbit.clock();
    out.writeLong(clock.referenceTime().nanos());
    write(out, clock.biasSeconds(), clock.drift(), clock.driftRatePerSecond());
    SignalStatus signals = orbit.signals();
    out.writeUTF(signals.message().name());
    out.writeInt(signals.flags());
    write(out, signals.firstDelaySeconds(), signals.secondDelaySeconds());
  }

  private static SignalStatus readSignals(DataInput in) throws IOException {
    return new SignalStatus(
        SignalStatus.MessageKind.valueOf(in.readUTF()),
        in.readInt(),
        in.readDouble(),
        in.readDouble());
  }

  private static KeplerEphemeris readKepler(
      Satellite satellite, GpsTime time, int health, DataInput in) throws IOException {
    int issue = in.readInt();
    double[] e = read(in, 9);
    double[] h = read(in, 6);
    return new KeplerEphemeris(
        satellite,
        time,
        issue,
        health,
        new KeplerEphemeris.Elements(e[0], e[1], e[2], e[3], e[4], e[5], e[6], e[7], e[8]),
        new KeplerEphemeris.Harmonics(h[0], h[1], h[2], h[3], h[4], h[5]),
        new KeplerEphemeris.Clock(
            new GpsTime(in.readLong()), in.readDouble(), in.readDouble(), in.readDouble()));
  }

  private static void writeGlonass(GlonassEphemeris orbit, DataOutput out) throws IOException {
    out.writeInt(orbit.channel());
    write(out, orbit.position().xMeters(), orbit.position().yMeters(), orbit.position().zMeters());
    write(out, orbit.velocity().x(), orbit.velocity().y(), orbit.velocity().z());
    write(out, orbit.acceleration().x(), orbit.acceleration().y(), orbit.acceleration().z());
    write(out, orbit.clockBiasSeconds(), orbit.clockDrift());
  }

  private static Ephemeris readGlonass(Satellite satellite, GpsTime time, int health, DataInput in)
      throws IOException {
    return new GlonassEphemeris(
        satellite,
        time,
        in.readInt(),
        health,
        readPosition(in),
        readRate(in),
        readRate(in),
        in.readDouble(),
        in.readDouble());
  }

  private static Ecef readPosition(DataInput in) throws IOException {
    return new Ecef(in.readDouble(), in.readDouble(), in.readDouble());
  }

  private static GlonassEphemeris.Rate readRate(DataInput in) throws IOException {
    return new GlonassEphemeris.Rate(in.readDouble(), in.readDouble(), in.readDouble());
  }

  private static void write(DataOutput out, double... values) throws IOException {
    for (double value : values) {
      out.writeDouble(value);
    }
  }

  private static double[] read(DataInput in, int count) throws IOException {
    double[] values = new double[count];
    for (int i = 0; i < count; i++) {
      values[i] = in.readDouble();
    }
    return values;
  }

  /** The part of a state file that lets arcs go on after a restart. */
  private static final class SavedArcCodec {
    private SavedArcCodec() {}

    static void write(List<SavedArc> arcs, DataOutput out) throws IOException {
      out.writeInt(arcs.size());
      for (SavedArc arc : arcs) {
        out.writeUTF(arc.satellite().toString());
        out.writeUTF(arc.modelId());
        out.writeUTF(arc.signals().first().toString());
        out.writeUTF(arc.signals().second().toString());
        SavedArc.Reference reference = arc.reference();
        out.writeLong(reference.time().nanos());
        out.writeLong(reference.series());
        out.writeDouble(reference.carrierMeters());
        out.writeDouble(reference.codeMeters());
        out.writeDouble(reference.mapping());
        out.writeDouble(reference.offsetMeters());
        out.writeInt(arc.constants().size());
        for (Map.Entry<String, SavedConstant> entry : arc.constants().entrySet()) {
          out.writeUTF(entry.getKey());
          write(entry.getValue(), out);
        }
      }
    }

    private static void write(SavedConstant constant, DataOutput out) throws IOException {
      out.writeLong(constant.lastSample().nanos());
      out.writeLong(constant.lastInConstant().nanos());
      out.writeInt(constant.samples());
      out.writeDouble(constant.meters());
      out.writeDouble(constant.varianceSquareMeters());
      out.writeDouble(constant.lastSampleMeters());
      out.writeDouble(constant.slow());
      out.writeDouble(constant.slowVariance());
      out.writeDouble(constant.covarianceMeters());
    }

    static List<SavedArc> read(DataInput in) throws IOException {
      List<SavedArc> arcs = new ArrayList<>();
      for (int left = in.readInt(); left > 0; left--) {
        arcs.add(
            new SavedArc(
                satellite(in.readUTF()),
                in.readUTF(),
                new SignalPair(Signal.of(in.readUTF()), Signal.of(in.readUTF())),
                new SavedArc.Reference(
                    new GpsTime(in.readLong()),
                    in.readLong(),
                    in.readDouble(),
                    in.readDouble(),
                    in.readDouble(),
                    in.readDouble()),
                readConstants(in)));
      }
      return List.copyOf(arcs);
    }

    /** An arc of version 2 has no carrier, so its break cannot be measured. */
    static void skipVersion2(DataInput in) throws IOException {
      for (int left = in.readInt(); left > 0; left--) {
        for (int text = 0; text < 5; text++) {
          in.readUTF();
        }
        in.readLong();
        in.readDouble();
        readConstant(in);
      }
    }

    private static Map<String, SavedConstant> readConstants(DataInput in) throws IOException {
      Map<String, SavedConstant> constants = new TreeMap<>();
      for (int left = in.readInt(); left > 0; left--) {
        constants.put(in.readUTF(), readConstant(in));
      }
      return constants;
    }

    private static SavedConstant readConstant(DataInput in) throws IOException {
      return new SavedConstant(
          new GpsTime(in.readLong()),
          new GpsTime(in.readLong()),
          in.readInt(),
          in.readDouble(),
          in.readDouble(),
          in.readDouble(),
          in.readDouble(),
          in.readDouble(),
          in.readDouble());
    }
  }
}
