package dev.sigmawatch.service;

import dev.sigmawatch.commissioning.CalibrationProgress;
import dev.sigmawatch.commissioning.Round;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.store.CalibrationFiles;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One round of a station's calibration, kept in the learning file and not in the heap. The
 * station's thread owns it, and the worker does the writing.
 *
 * <p>Measurements that cannot be saved stay in memory, up to 20 MB. Only a few stations may hold
 * that much at once. The others pause their learning until the disk works or their turn comes.
 */
final class RoundLog {
  /** The stations of one daemon that may learn in memory at once. */
  static final int MOST_IN_MEMORY = 8;

  /** Measured in data time. A power cut loses no more learning than this. */
  private static final double SAVE_SECONDS = 600;

  /** What any station may hold unsaved: about 0.6 MB with 30 satellites at 1 Hz. */
  private static final double UNSAVED_SECONDS = 2 * SAVE_SECONDS;

  private final SelfCalibration.Parts parts;
  private final Round round = new Round();
  private @Nullable GpsTime lastSave;
  private boolean holdsPermit;
  private @Nullable CalibrationProgress restoredFindings;

  /** Only the worker uses these two, once the file is restored. */
  private final Queue<byte[]> unwritten = new ArrayDeque<>();

  private long fileLength;

  private volatile double savedSeconds;
  private volatile boolean writeFailed;
  private volatile boolean lost;
  private volatile CompletableFuture<Void> saving = CompletableFuture.completedFuture(null);

  /** An empty round, whose first save replaces the file. */
  RoundLog(SelfCalibration.Parts parts) {
    this.parts = parts;
  }

  /** Resumes from the learning file. Returns the findings saved last; null without a file. */
  @Nullable CalibrationProgress restore(CalibrationFiles files) throws IOException {
    fileLength =
        files.readLearning(
            Round.VERSION,
            (segment, version) -> {
              restoredFindings = round.readSegment(segment, version);
              if (version == Round.VERSION) {
                round.clear();
              } else {
                // The first save replaces a file of an earlier version.
                unwritten.add(round.takeSegment(restoredFindings));
              }
            });
    savedSeconds = round.seconds();
    return restoredFindings;
  }

  /** The round's totals, with only the measurements since the last save. */
  Round round() {
    return round;
  }

  /** Why a report cannot continue this round; null if it can. */
  @Nullable String restartReason(StationReport report) {
    return lost ? "its file was deleted or cut short" : round.restartReason(report);
  }

  /** Adds a report, unless there is no room for it. Returns whether there was. */
  boolean add(StationReport report) {
    if (round.seconds() - savedSeconds < UNSAVED_SECONDS) {
      release();
    } else if (!holdsPermit) {
      holdsPermit = parts.memoryPermits().tryAcquire();
      if (!holdsPermit) {
        return false;
      }
    }
    round.add(report);
    return true;
  }

  /** Lets another station learn in memory. */
  void release() {
    if (holdsPermit) {
      holdsPermit = false;
      parts.memoryPermits().release();
    }
  }

  void saveIfDue(@Nullable GpsTime time, Supplier<CalibrationProgress> findings) {
    if (lastSave == null) {
      lastSave = time;
    } else if (time != null
        && Math.abs(time.secondsSince(lastSave)) >= SAVE_SECONDS
        && saving.isDone()) {
      lastSave = time;
      save(findings.get());
    }
  }

  void save(CalibrationProgress findings) {
    CalibrationFiles files = parts.files();
    if (files == null) {
      return;
    }
    // While writes fail, new measurements stay in the round, which bounds their size.
    byte[] segment = writeFailed ? null : round.takeSegment(findings);
    double seconds = round.seconds();
    saving =
        CompletableFuture.runAsync(
            () -> {
              if (segment != null) {
                unwritten.add(segment);
              }
              write(files);
              if (segment != null && !writeFailed) {
                savedSeconds = seconds;
              }
            },
            parts.worker());
  }

  private void write(CalibrationFiles files) {
    try {
      lost = lost || files.isLearningShorterThan(fileLength);
      while (!lost && !unwritten.isEmpty()) {
        fileLength = files.appendLearning(fileLength, Round.VERSION, unwritten.element());
        unwritten.remove();
      }
      writeFailed = false;
    } catch (IOException e) {
      writeFailed = true;
      parts.warnOfDisk(files.learning(), e);
    }
  }

  /** Completes once the last save is on the disk, or has failed. Any thread may ask. */
  CompletableFuture<Void> saving() {
    return saving;
  }

  /** The round with all its measurements. For the worker, once the station adds no more. */
  Round readBack(CalibrationProgress findings) throws IOException {
    CalibrationFiles files = parts.files();
    if (files == null) {
      return round;
    }
    Round whole = new Round();
    if (fileLength > 0 && files.readLearning(Round.VERSION, whole::readSegment) != fileLength) {
      throw new IOException("it was deleted or cut short");
    }
    unwritten.add(round.takeSegment(findings));
    for (byte[] segment : unwritten) {
      whole.readSegment(segment, Round.VERSION);
    }
    whole.takeUnstoredState(round);
    return whole;
  }
}
