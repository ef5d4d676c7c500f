package dev.sigmawatch.store;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.Signal;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.monitor.status.DetectorKey;
import dev.sigmawatch.monitor.status.SavedArc;
import dev.sigmawatch.noise.SavedConstant;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The part of a state file that lets arcs go on after a restart. */
final class SavedArcCodec {
  private SavedArcCodec() {}

  static void write(List<SavedArc> arcs, DataOutput out) throws IOException {
    out.writeInt(arcs.size());
    for (SavedArc arc : arcs) {
      out.writeUTF(String.valueOf(arc.key().satellite()));
      out.writeUTF(arc.key().detector());
      out.writeUTF(arc.modelId());
      out.writeUTF(arc.signals().first().toString());
      out.writeUTF(arc.signals().second().toString());
      out.writeLong(arc.seen().nanos());
      out.writeDouble(arc.geometryFreeMeters());
      SavedConstant constant = arc.constant();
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
  }

  static List<SavedArc> read(DataInput in) throws IOException {
    List<SavedArc> arcs = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      Satellite satellite = StateCodec.satellite(in.readUTF());
      arcs.add(
          new SavedArc(
              new DetectorKey(in.readUTF(), satellite),
              in.readUTF(),
              new SignalPair(Signal.of(in.readUTF()), Signal.of(in.readUTF())),
              new GpsTime(in.readLong()),
              in.readDouble(),
              readConstant(in)));
    }
    return List.copyOf(arcs);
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
