package dev.sigmawatch.store;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.history.History;
import dev.sigmawatch.history.OutageRecorder;
import dev.sigmawatch.store.HistoryFiles.Mark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Stores what the stations' recorders hold, every 10 s on a disk thread. A station's file is
 * written only if its state has changed, and once an hour. For all others one file of marks is
 * enough.
 */
public final class HistoryWriter {
  private static final long FIRST_ROUND_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final long ROUND_NANOS = TimeUnit.SECONDS.toNanos(10);

  /** This much at most is counted as downtime if the marks are lost. */
  private static final long REWRITE_MILLIS = TimeUnit.HOURS.toMillis(1);

  private static final long HANGING_MILLIS = TimeUnit.MINUTES.toMillis(2);

  /** A smaller step of the host clock is not followed. */
  private static final long CLOCK_STEP_MILLIS = 10_000;

  /** What the writer stores. Any thread may call. */
  public interface Source {
    /** By station id. */
    Map<String, OutageRecorder> recorders();

    /** The time on the recorders' clock, which never steps. */
    long elapsedMillis();

    /** What the host clock says must be added to that to give GPS time. */
    long hostOffsetMillis();

    /** Whether a receiver's time tags show that the host clock is right. */
    boolean isHostClockConfirmed();
  }

  private final HistoryFiles files;
  private final Source source;
  private final DiskThread thread;
  private final Consumer<Notice> notices;
  private final List<StationWriter> stations = new ArrayList<>();
  private @Nullable Map<String, Mark> marks;
  private volatile boolean failing;
  private volatile long lastRoundMillis;

  HistoryWriter(HistoryFiles files, Source source, DiskThread thread, Consumer<Notice> notices) {
    this.files = files;
    this.source = source;
    this.thread = thread;
    this.notices = notices;
    source.recorders().forEach((id, recorder) -> stations.add(new StationWriter(id, recorder)));
  }

  /** Call it once every recorder has a report. */
  public void start() {
    lastRoundMillis = source.elapsedMillis();
    thread.after(FIRST_ROUND_NANOS, this::writeAndRepeat);
  }

  /** Whether the last round stored everything, and was not long ago. Any thread may ask. */
  public boolean isSaved() {
    return !failing && source.elapsedMillis() - lastRoundMillis < HANGING_MILLIS;
  }

  /** Reads the disk, on the caller's thread. */
  public HistoryArchive archive() {
    return new HistoryArchive(files);
  }

  /** Writes what is left, without waiting for the next round. */
  void flush() {
    thread.run(this::write);
  }

  private void writeAndRepeat() {
    write();
    thread.after(ROUND_NANOS, this::writeAndRepeat);
  }

  private void write() {
    String problem = null;
    try {
      files.folder().lock();
      if (marks == null) {
        marks = files.readMarks();
        marks.keySet().retainAll(new HashSet<>(files.folder().stationIds()));
      }
      long hostOffsetMillis = source.hostOffsetMillis();
      boolean confirmed = source.isHostClockConfirmed();
      for (StationWriter station : stations) {
        try {
          station.store(marks, hostOffsetMillis, confirmed);
        } catch (IOException | RuntimeException e) {
          problem = Disk.cannotWrite(files.historyOf(station.id), e);
        }
      }
      files.writeMarks(marks);
    } catch (IOException | RuntimeException e) {
      problem = Disk.cannotWrite(files.marks(), e);
    }
    if (problem != null && !failing) {
      notices.accept(
          Notice.warning(
              "history-unsaved",
              problem
                  + "; the history waits in memory, and counts as daemon_down if the daemon ends first"));
    } else if (problem == null && failing) {
      notices.accept(Notice.info("history-saved", "the history is being saved again"));
    }
    failing = problem != null;
    lastRoundMillis = source.elapsedMillis();
  }

  /** One station's part of a round. */
  private final class StationWriter {
    private final String id;
    private final OutageRecorder recorder;

    /** What the file lacks, on the recorder's clock. */
    private History unwritten = new History();

    /** From the recorder's clock to the file's times. Null until the file has been read. */
    private @Nullable Long offsetMillis;

    private boolean offsetConfirmed;
    private long fileEndMillis;
    private long rewriteAtMillis;

    StationWriter(String id, OutageRecorder recorder) {
      this.id = id;
      this.recorder = recorder;
    }

    void store(Map<String, Mark> marks, long hostOffsetMillis, boolean confirmed)
        throws IOException {
      unwritten.append(recorder.take(source.elapsedMillis()), 0);
      if (unwritten.isEmpty()) {
        return;
      }
      long endMillis = unwritten.endMillis();
      if (offsetMillis != null
          && unwritten.isSteady()
          && endMillis < rewriteAtMillis
          && !(confirmed && isStep(hostOffsetMillis - offsetMillis))) {
        marks.put(id, new Mark(fileEndMillis, endMillis + offsetMillis));
      } else {
        rewrite(read(marks.get(id)), hostOffsetMillis, confirmed);
        marks.put(id, new Mark(fileEndMillis, fileEndMillis));
      }
      offsetConfirmed |= confirmed;
    }

    private static boolean isStep(long millis) {
      return Math.abs(millis) > CLOCK_STEP_MILLIS;
    }

    private void rewrite(History history, long hostOffsetMillis, boolean confirmed)
        throws IOException {
      if (offsetMillis == null) {
        // A host clock that is behind must not put this run before the end of the last one.
        offsetMillis =
            history.isEmpty()
                ? hostOffsetMillis
                : Math.max(hostOffsetMillis, history.endMillis() + 1 - unwritten.startMillis());
      }
      history.append(unwritten, offsetMillis);
      long endMillis = unwritten.endMillis();
      long stepMillis = endMillis + hostOffsetMillis - history.endMillis();
      boolean stepped = confirmed && isStep(stepMillis);
      if (stepped && stepMillis > 0 && offsetConfirmed) {
        // The clock was right before and is right now, so the host was suspended in between.
        history.addDowntimeUntil(endMillis + hostOffsetMillis);
      } else if (stepped) {
        history.correctClock(stepMillis);
      }
      files.write(id, history);
      fileEndMillis = history.endMillis();
      offsetMillis = fileEndMillis - endMillis;
      unwritten = new History();
      // Each station has its own moment of the hour. After a step the file may end in a downtime,
      // which a mark must not extend.
      long untilTurn =
          REWRITE_MILLIS - Math.floorMod(endMillis + 7919L * id.hashCode(), REWRITE_MILLIS);
      rewriteAtMillis = endMillis + (stepped ? 0 : untilTurn);
    }

    private History read(@Nullable Mark mark) throws IOException {
      Path file = files.historyOf(id);
      History history = files.read(id, mark);
      if (history == null) {
        Path aside = file.resolveSibling(file.getFileName() + ".damaged");
        Files.move(file, aside, StandardCopyOption.REPLACE_EXISTING);
        notices.accept(
            Notice.warning(
                "history-damaged-" + id,
                file
                    + " is damaged and is kept as "
                    + aside.getFileName()
                    + "; a new history begins"));
        return new History();
      }
      if (history.isEmpty() && mark != null) {
        notices.accept(
            Notice.warning("history-missing-" + id, file + " is missing; a new history begins"));
      }
      return history;
    }
  }
}
