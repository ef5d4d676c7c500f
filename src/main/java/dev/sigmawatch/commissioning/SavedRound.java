package dev.sigmawatch.commissioning;

import dev.sigmawatch.calibration.NoiseLog;
import dev.sigmawatch.calibration.NoiseLogCodec;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.noise.NoiseModel;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a station keeps of its calibration across a restart: the round so far, and the findings. */
public final class SavedRound {
  /** The format that this release writes, and the newest that it reads. */
  public static final int VERSION = 2;

  private final CalibrationProgress progress;
  private final @Nullable GpsTime lastTime;
  private final NoiseModel site;
  private final double rangeSeconds;
  private final NoiseLogCodec learned;
  private final NoiseLogCodec unseen;

  /** A round that goes on from a saved one, with the findings that stood then. */
  public record Restored(Round round, CalibrationProgress progress) {}

  /** Takes the round as it stands. Another thread may then write it. */
  public SavedRound(Round round, CalibrationProgress progress) {
    this.progress = progress;
    lastTime = round.lastTime;
    site = round.site;
    rangeSeconds = round.rangeSeconds;
    learned = new NoiseLogCodec(round.learned);
    unseen = new NoiseLogCodec(round.unseen);
  }

  public void write(DataOutput out) throws IOException {
    writeText(progress.checkFailed(), out);
    writeText(progress.drift(), out);
    writeText(progress.offer(), out);
    out.writeLong(lastTime == null ? 0 : lastTime.nanos());
    Ecef position = site.position();
    out.writeBoolean(position != null);
    if (position != null) {
      out.writeDouble(position.xMeters());
      out.writeDouble(position.yMeters());
      out.writeDouble(position.zMeters());
    }
    out.writeUTF(site.antenna());
    learned.write(out);
    unseen.write(out);
    out.writeDouble(rangeSeconds);
  }

  /** The progress has the findings alone. */
  public static Restored read(DataInput in, int version) throws IOException {
    CalibrationProgress findings =
        new CalibrationProgress(
            CalibrationProgress.Stage.LEARNING, 0, readText(in), readText(in), readText(in));
    long lastNanos = in.readLong();
    Ecef position =
        in.readBoolean() ? new Ecef(in.readDouble(), in.readDouble(), in.readDouble()) : null;
    NoiseModel site = new NoiseModel(position, in.readUTF(), Map.of(), Map.of(), null);
    GpsTime lastTime = lastNanos == 0 ? null : new GpsTime(lastNanos);
    NoiseLog learned = NoiseLogCodec.read(in, version, new NoiseLog());
    NoiseLog unseen = NoiseLogCodec.read(in, version, NoiseLog.forTrials());
    Round round = new Round(learned, unseen, lastTime, site);
    round.rangeSeconds = version >= 2 ? in.readDouble() : 0;
    return new Restored(round, findings);
  }

  private static void writeText(@Nullable String text, DataOutput out) throws IOException {
    out.writeUTF(text == null ? "" : text);
  }

  private static @Nullable String readText(DataInput in) throws IOException {
    String text = in.readUTF();
    return text.isEmpty() ? null : text;
  }
}
