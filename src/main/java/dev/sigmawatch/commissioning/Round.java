package dev.sigmawatch.commissioning;

import dev.sigmawatch.calibration.NoiseLog;
import dev.sigmawatch.calibration.NoiseLogCodec;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.monitor.status.StationFacts;
import dev.sigmawatch.monitor.track.ModelSite;
import dev.sigmawatch.noise.NoiseModel;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The data for one calibration: a day to learn from, and then hours to check on. Time counts only
 * while satellites are measured. One thread owns it.
 *
 * <p>A station does not keep the measurements in memory. It takes them out as segments of the
 * learning file, and the fit reads those back into another round.
 */
public final class Round {
  /** The format of the segments that this release writes, and the newest that it reads. */
  public static final int VERSION = 2;

  /** A GPS ground track takes a day to repeat. */
  static final double LEARNING_SECONDS = 24 * 3600;

  /** A quarter of the sky's tracks, and some hundreds of samples on a constellation. */
  static final double CHECKING_SECONDS = 6 * 3600;

  /** After a longer outage the site may have changed unseen. */
  private static final double LONGEST_GAP_SECONDS = 7 * 86_400;

  /** Time tags that step back further mean that the time was wrong, before or now. */
  private static final double LONGEST_STEP_BACK_SECONDS = 600;

  final NoiseLog learned = new NoiseLog();
  final NoiseLog unseen = NoiseLog.forTrials();
  private @Nullable GpsTime lastTime;

  /** The part of the day that gave ranges. A learning file of version 1 holds none. */
  double rangeSeconds;

  /** Where the round began, as a model without curves. */
  private NoiseModel site = NoiseModel.DEFAULT;

  /** Why the round must start again at this report; null if the report continues its data. */
  public @Nullable String restartReason(StationReport report) {
    GpsTime time = report.time();
    if (time != null && time.isDated() && lastTime != null) {
      double seconds = time.secondsSince(lastTime);
      if (seconds > LONGEST_GAP_SECONDS || seconds < -LONGEST_STEP_BACK_SECONDS) {
        return "the data does not follow on from " + lastTime;
      }
    }
    StationFacts facts = report.facts();
    return ModelSite.differences(site, facts.position(), false, facts.equipment().antenna())
            .isEmpty()
        ? null
        : "the antenna or its position has changed";
  }

  public void add(StationReport report) {
    GpsTime time = report.time();
    // Repeated epochs would count twice, and pass for hours that the model has not seen.
    if (time == null || !time.isDated() || (lastTime != null && time.compareTo(lastTime) <= 0)) {
      return;
    }
    lastTime = time;
    Ecef position = site.position() == null ? report.facts().position() : site.position();
    String antenna =
        site.antenna().isEmpty() ? report.facts().equipment().antenna() : site.antenna();
    if (!Objects.equals(position, site.position()) || !antenna.equals(site.antenna())) {
      site = new NoiseModel(position, antenna, Map.of(), Map.of(), Map.of(), null);
    }
    if (isLearning()) {
      double before = learned.seconds();
      learned.accept(report);
      if (report.satellites().stream().anyMatch(satellite -> satellite.range() != null)) {
        rangeSeconds += learned.seconds() - before;
      }
    } else {
      // A restart leaves the finished log without the settings that it is to be fitted for.
      learned.noteSettings(report);
      unseen.accept(report);
    }
  }

  public boolean isLearning() {
    return learned.seconds() < LEARNING_SECONDS;
  }

  public boolean isComplete() {
    return unseen.seconds() >= CHECKING_SECONDS;
  }

  /** The time that its data covers. */
  public double seconds() {
    return learned.seconds() + unseen.seconds();
  }

  /** From 0 to 1. */
  public double share() {
    return Math.min(1, seconds() / (LEARNING_SECONDS + CHECKING_SECONDS));
  }

  /**
   * Takes out the measurements since the last segment, with the totals and the station's findings.
   */
  public byte[] takeSegment(CalibrationProgress findings) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeUTF(Objects.requireNonNullElse(findings.checkFailed(), ""));
      out.writeUTF(Objects.requireNonNullElse(findings.drift(), ""));
      out.writeUTF(Objects.requireNonNullElse(findings.offer(), ""));
      out.writeLong(lastTime == null ? 0 : lastTime.nanos());
      Ecef position = site.position();
      out.writeBoolean(position != null);
      if (position != null) {
        NoiseLogCodec.writePosition(position, out);
      }
      out.writeUTF(site.antenna());
      NoiseLogCodec.write(learned, out);
      NoiseLogCodec.write(unseen, out);
      out.writeDouble(rangeSeconds);
      out.writeUTF(Objects.requireNonNullElse(findings.grade(), ""));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    clear();
    return bytes.toByteArray();
  }

  /**
   * Adds the next segment to a round that has had no report, and returns the findings that it
   * holds.
   */
  public CalibrationProgress readSegment(byte[] segment, int version) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(segment));
    String checkFailed = readText(in);
    String drift = readText(in);
    String offer = readText(in);
    long lastNanos = in.readLong();
    lastTime = lastNanos == 0 ? null : new GpsTime(lastNanos);
    Ecef position = in.readBoolean() ? NoiseLogCodec.readPosition(in) : null;
    site = new NoiseModel(position, in.readUTF(), Map.of(), Map.of(), Map.of(), null);
    NoiseLogCodec.read(in, version, learned);
    NoiseLogCodec.read(in, version, unseen);
    rangeSeconds = version >= 2 ? in.readDouble() : 0;
    // Segments of earlier releases end before the grade.
    String grade = in.available() > 0 ? readText(in) : null;
    return new CalibrationProgress(
        CalibrationProgress.Stage.LEARNING, 0, checkFailed, drift, offer, grade);
  }

  private static @Nullable String readText(DataInput in) throws IOException {
    String text = in.readUTF();
    return text.isEmpty() ? null : text;
  }

  /** Drops the measurements, which are saved, and keeps the totals. */
  public void clear() {
    learned.clear();
    unseen.clear();
  }

  /** Gives a round that was read back the settings that the original's reports came with. */
  public void takeUnstoredState(Round original) {
    learned.takeUnstoredState(original.learned);
    unseen.takeUnstoredState(original.unseen);
  }
}
