package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.LookAnglesMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.format.StreamCounts;
import dev.sigmawatch.format.StreamCounts.MessageCount;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.recording.Recordings.ReadSummary;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One pass over the recordings, from the first file to the last. */
final class RecordingReader {
  /** After a longer gap between files, a decoder could not tell the day of a GLONASS time tag. */
  private static final int MAX_CONTINUED_PAUSE_SECONDS = 6 * 3600;

  private final List<FileProbe> files;
  private final List<FileProbe> orbitFiles;
  private final OrbitSchedule orbits;
  private final FileJoiner joiner;
  private final DecoderOptions options;
  private final DoubleConsumer progress;

  /** Says when the listener wants no more epochs. */
  private final BooleanSupplier finished;

  private final long totalBytes;
  private long finishedBytes;
  private @Nullable StreamDecoder decoder;
  private String fedName = "";
  private StreamCounts counts = StreamCounts.NONE;

  RecordingReader(
      List<FileProbe> files,
      List<FileProbe> orbitFiles,
      DecoderOptions given,
      ReceiverListener listener,
      DoubleConsumer progress,
      BooleanSupplier finished) {
    this.files = files;
    this.orbitFiles = orbitFiles;
    OrbitSchedule schedule = new OrbitSchedule(orbitFiles, given, listener);
    this.orbits = schedule;
    this.joiner = new FileJoiner(listener, schedule);
    this.options =
        new DecoderOptions(
            given.date(),
            orbitFiles.isEmpty() ? given.orbitDateHint() : schedule::dateHint,
            given.now(),
            false,
            given.leapSeconds(),
            schedule::glonassChannel);
    this.progress = progress;
    this.finished = finished;
    this.totalBytes = files.stream().mapToLong(probe -> probe.file().storedBytes()).sum();
  }

  ReadSummary run() {
    for (FileProbe probe : files) {
      try (InputFileReader reader = new InputFileReader(probe.file())) {
        read(probe, reader);
      } catch (IOException e) {
        joiner.accept(new NoticeMessage(InputFileReader.endsEarly(probe.file().name(), e)));
      }
      finishedBytes += probe.file().storedBytes();
      if (finished.getAsBoolean()) {
        break;
      }
    }
    closeDecoder();
    orbits.warnIfUnused(joiner.last());
    if (joiner.repeatedEpochs() > 0) {
      joiner.accept(
          new NoticeMessage(
              Notice.info(
                  "repeated_epochs",
                  "files overlap: "
                      + joiner.repeatedEpochs()
                      + " epochs were left out, as an earlier file covers their time")));
    }
    return new ReadSummary(
        files.size() + orbitFiles.size(),
        formats(),
        joiner.epochs(),
        joiner.repeatedEpochs(),
        counts);
  }

  private void read(FileProbe probe, InputFileReader reader) throws IOException {
    BooleanSupplier more =
        () -> {
          if (totalBytes > 0) {
            progress.accept(
                Math.min(1, (finishedBytes + reader.storedBytesRead()) / (double) totalBytes));
          }
          return !finished.getAsBoolean();
        };
    if (reader.rinexType() != null) {
      closeDecoder();
      joiner.beginFile(probe.file().name(), true);
      reader.readRinex(joiner, more);
    } else {
      StreamDecoder next = decoderFor(probe, reader);
      fedName = probe.file().name();
      reader.feed(next, more);
    }
  }

  /**
   * A file that continues the previous one keeps its decoder, and so its partial frame, lock times
   * and date.
   */
  private StreamDecoder decoderFor(FileProbe probe, InputFileReader reader) {
    GpsTime start = probe.start();
    GpsTime last = joiner.last();
    StreamDecoder running = decoder;
    if (running != null && (start == null || last == null)) {
      return running;
    }
    if (running != null && start != null && last != null) {
      boolean dated = start.isDated() && last.isDated();
      double pauseSeconds =
          (dated ? start : last.nearestWithSecondsOfWeek(start.secondsOfWeek())).secondsSince(last);
      if (pauseSeconds >= 0 && (pauseSeconds <= MAX_CONTINUED_PAUSE_SECONDS || !last.isDated())) {
        return running;
      }
      if (!last.isDated()) {
        // A new decoder would count its weeks from the start again.
        running.endOfStream();
        joiner.beginFile(probe.file().name(), false);
        return running;
      }
      start = last.plusSeconds(pauseSeconds);
    }
    closeDecoder();
    if (start != null && !start.isDated()) {
      orbits.warnIfHintIsAmbiguous();
    }
    joiner.beginFile(probe.file().name(), false);
    decoder = reader.newDecoder(joiner, FileOrder.startingAt(options, start));
    return decoder;
  }

  private void closeDecoder() {
    if (decoder != null) {
      if (decoder.pendingBytes() > 0
          && decoder.counts().goodFrames() > 0
          && !finished.getAsBoolean()) {
        joiner.accept(
            new NoticeMessage(
                InputFileReader.endsEarly(fedName, new EOFException("it ends within a frame"))));
      }
      decoder.endOfStream();
      counts = sum(counts, decoder.counts());
      decoder = null;
    }
  }

  private static StreamCounts sum(StreamCounts first, StreamCounts second) {
    Map<MessageCount, Long> frames =
        new TreeMap<>(
            Comparator.comparing(MessageCount::protocol).thenComparing(MessageCount::type));
    Stream.concat(first.messages().stream(), second.messages().stream())
        .forEach(message -> frames.merge(message, message.frames(), Long::sum));
    List<MessageCount> messages = new ArrayList<>();
    frames.forEach(
        (kind, count) -> messages.add(new MessageCount(kind.protocol(), kind.type(), count)));
    return new StreamCounts(
        first.bytes() + second.bytes(),
        first.goodFrames() + second.goodFrames(),
        first.checksumFailures() + second.checksumFailures(),
        first.skippedBytes() + second.skippedBytes(),
        first.malformed() + second.malformed(),
        first.unsupported() + second.unsupported(),
        messages);
  }

  private List<String> formats() {
    Set<String> formats = new LinkedHashSet<>();
    counts.messages().forEach(message -> formats.add(message.protocol().toString()));
    for (List<FileProbe> probes : List.of(files, orbitFiles)) {
      for (FileProbe probe : probes) {
        if (probe.rinexType() != null) {
          formats.add(probe.rinexType().toString());
        }
      }
    }
    return List.copyOf(formats);
  }

  /** Joins what several files deliver into one stream, in which each epoch comes once. */
  private static final class FileJoiner implements ReceiverListener {
    /** Header positions are approximate: a converter computes a new one for each file. */
    private static final double SAME_SITE_METERS = 100;

    private final ReceiverListener listener;
    private final OrbitSchedule orbits;
    private String name = "";
    private boolean rinex;
    private @Nullable GpsTime last;
    private @Nullable Ecef position;

    /**
     * Whether the file still repeats epochs that an earlier one delivered. Its position and
     * equipment are held back until it stops.
     */
    private boolean catchingUp;

    private HeldMessages held = new HeldMessages();
    private boolean restart;
    private long epochs;
    private long repeatedEpochs;

    FileJoiner(ReceiverListener listener, OrbitSchedule orbits) {
      this.listener = listener;
      this.orbits = orbits;
    }

    /** Starts a file that may repeat times already delivered. */
    void beginFile(String fileName, boolean isRinex) {
      name = fileName;
      rinex = isRinex;
      catchingUp = last != null;
      held = new HeldMessages();
    }

    @Nullable GpsTime last() {
      return last;
    }

    long epochs() {
      return epochs;
    }

    long repeatedEpochs() {
      return repeatedEpochs;
    }

    @Override
    public void accept(ReceiverMessage message) {
      if (message instanceof EpochMessage found) {
        onEpoch(found.epoch());
        return;
      }
      if (message instanceof PositionMessage found && !found.stated() && isOtherSite(found)) {
        warnOfOtherSite(found);
      }
      boolean withheld = catchingUp && (message instanceof LookAnglesMessage || held.hold(message));
      if (!withheld) {
        forward(message);
      }
    }

    private void onEpoch(Epoch epoch) {
      if (catchingUp) {
        if (last != null && epoch.time().compareTo(last) <= 0) {
          repeatedEpochs++;
          return;
        }
        catchingUp = false;
        held.releaseTo(this::forward);
      }
      last = epoch.time();
      epochs++;
      orbits.advanceTo(epoch.time());
      Epoch next = restart ? epoch.asRestart() : epoch;
      restart = false;
      listener.accept(new EpochMessage(rinex ? orbits.withChannelsOfOrbits(next) : next));
    }

    private void forward(ReceiverMessage message) {
      if (message instanceof PositionMessage found) {
        if (rinex && !found.stated() && position != null) {
          if (!isOtherSite(found)) {
            return;
          }
          restart = true;
        }
        position = found.position();
      }
      listener.accept(message);
    }

    private boolean isOtherSite(PositionMessage header) {
      return rinex && movedMeters(header) > SAME_SITE_METERS;
    }

    private double movedMeters(PositionMessage header) {
      return position == null ? 0 : position.distanceMeters(header.position());
    }

    private void warnOfOtherSite(PositionMessage header) {
      String text =
          Text.format(
              "%s is from a site %.1f km from that of the data before it; give one station's"
                  + " files at a time",
              Text.printable(name), movedMeters(header) / 1000);
      listener.accept(NoticeMessage.warning("other_site", text));
    }
  }
}
