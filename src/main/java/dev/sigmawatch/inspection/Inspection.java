package dev.sigmawatch.inspection;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.StreamCounts;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Observation;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.pipeline.UbloxProtocol;
import dev.sigmawatch.recording.NavFiles;
import dev.sigmawatch.recording.NoObservations;
import dev.sigmawatch.recording.Recordings;
import dev.sigmawatch.recording.Recordings.ReadSummary;
import dev.sigmawatch.replay.Replay;
import dev.sigmawatch.source.ByteSource;
import dev.sigmawatch.source.ByteSources;
import dev.sigmawatch.source.SourceUri;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Looks at one set of recordings, or one live source, and prints what it holds. */
public final class Inspection implements AutoCloseable {

  private final Replay settings;

  private final @Nullable ObservationCsv csv;
  private final Inventory inventory;
  private @Nullable InventoryReport report;
  private @Nullable BadInputException noObservations;

  /** The monitor runs with these settings. The observations also go to the CSV file, if any. */
  public Inspection(Replay settings, @Nullable Path csvFile) {
    this.settings = settings;
    this.csv = csvFile == null ? null : new ObservationCsv(csvFile);
    Consumer<Epoch> sink = csv == null ? epoch -> {} : csv::write;
    this.inventory = new Inventory(settings, sink);
  }

  /** The orbits read so far, from which a live stream takes its date and GLONASS channels. */
  public OrbitStore orbits() {
    return inventory.trial.monitor.orbits();
  }

  /** Reads the recordings, and tells {@code progress} the fraction that is done. */
  public void read(Recordings recordings, DoubleConsumer progress) {
    if (recordings.hasObservations()) {
      keep(recordings.read(inventory, progress), false);
      return;
    }
    if (recordings.hasGnssData()) {
      keep(recordings.readWithoutObservations(inventory), false);
    }
    noObservations = recordings.noObservations();
  }

  /** Reads orbits for a live source. */
  public void loadOrbits(List<Path> files, DecoderOptions options) {
    NavFiles.load(
        files,
        options,
        orbit -> inventory.accept(new EphemerisMessage(orbit)),
        inventory::onNotice);
  }

  /** Listens to a live source, which blocks for that time. */
  public void listen(SourceUri uri, int seconds, DecoderOptions options, DoubleConsumer progress) {
    ReadSummary summary =
        new SourceSampler(uri, inventory, options).listen(seconds, settings.position(), progress);
    if (summary.counts().goodFrames() > 0) {
      keep(summary, true);
    }
    if (summary.epochs() == 0) {
      noObservations =
          new BadInputException(
              "what "
                  + uri
                  + " sent in "
                  + seconds
                  + " s "
                  + NoObservations.ofStream(summary.counts()));
    }
  }

  private void keep(ReadSummary summary, boolean live) {
    report = new InventoryReport(inventory, summary, settings, live);
  }

  /**
   * Prints what was found.
   *
   * @throws BadInputException after that, with the cause, if there were no observations
   */
  public void print(PrintWriter out) {
    if (report != null) {
      report.lines().forEach(out::println);
      out.flush();
    }
    if (noObservations != null) {
      throw noObservations;
    }
  }

  /** Completes the CSV file. */
  @Override
  public void close() {
    if (csv != null) {
      csv.close();
    }
  }

  /** Writes decoded observations, a row for each signal and epoch. */
  private static final class ObservationCsv implements AutoCloseable {
    private static final String HEADER =
        "gps_week,gps_tow_s,satellite,signal,code_m,phase_cycles,cn0_dbhz,slip\n";

    /** MSM7 resolves 0.6 mm of code, 0.0006 cycles of phase and 0.0625 dB-Hz. */
    private static final int DECIMALS = 4;

    private static final double UNITS = Math.pow(10, DECIMALS);

    private final Path file;
    private final Writer writer;
    private final StringBuilder rows = new StringBuilder(HEADER);

    ObservationCsv(Path file) {
      this.file = file;
      try {
        this.writer = Files.newBufferedWriter(file);
      } catch (IOException e) {
        throw BadInputException.cannot("write", file, e);
      }
    }

    void write(Epoch epoch) {
      GpsTime time = epoch.time();
      BigDecimal seconds =
          BigDecimal.valueOf(Math.floorMod(time.nanos(), GpsTime.NANOS_PER_WEEK), 9)
              .stripTrailingZeros();
      String start =
          (time.isDated() ? time.week() + "," : ",")
              + seconds.setScale(Math.max(3, seconds.scale())).toPlainString()
              + ",";
      for (SatelliteObservations satellite : epoch.satellites()) {
        for (Observation observation : satellite.observations()) {
          rows.append(start).append(satellite.satellite()).append(',');
          rows.append(observation.signal()).append(',');
          append(observation.codeMeters());
          append(observation.phaseCycles());
          append(observation.cn0DbHz());
          rows.append(observation.slip() ? "1\n" : "0\n");
        }
      }
      try {
        writer.append(rows);
        rows.setLength(0);
      } catch (IOException e) {
        throw BadInputException.cannot("write", file, e);
      }
    }

    private void append(double value) {
      if (Double.isFinite(value)) {
        rows.append(BigDecimal.valueOf(Math.round(value * UNITS), DECIMALS));
      }
      rows.append(',');
    }

    @Override
    public void close() {
      try (writer) {
        writer.append(rows);
      } catch (IOException e) {
        throw BadInputException.cannot("write", file, e);
      }
    }
  }

  /** Listens to a live source for a while, for {@code inspect}. */
  private static final class SourceSampler {
    private static final int STEPS_PER_SECOND = 5;

    private final SourceUri uri;
    private final Inventory inventory;
    private final StreamDecoder decoder;
    private final CountDownLatch failed = new CountDownLatch(1);
    private volatile @Nullable BadInputException failure;

    SourceSampler(SourceUri uri, Inventory inventory, DecoderOptions options) {
      this.uri = uri;
      this.inventory = inventory;
      this.decoder = new StreamDecoder(inventory, options);
    }

    /**
     * Blocks for that time. A source that fails before its first byte ends the wait at once.
     *
     * @param position for a caster that requires a GGA sentence
     */
    ReadSummary listen(int seconds, @Nullable Ecef position, DoubleConsumer progress) {
      EventLoopGroup group = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
      try (ByteSources sources = new ByteSources(new UbloxProtocol(), HostClock.SYSTEM);
          ByteSource source = sources.open(uri, group.next())) {
        if (position != null) {
          source.setPosition(position);
        }
        source.start(new Feed(source));
        int steps = seconds * STEPS_PER_SECOND;
        for (int step = 1;
            step <= steps && !failed.await(1000 / STEPS_PER_SECOND, TimeUnit.MILLISECONDS);
            step++) {
          progress.accept((double) step / steps);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      } finally {
        group.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
      }
      BadInputException cause = failure;
      if (cause != null) {
        throw cause;
      }
      decoder.endOfStream();
      StreamCounts counts = decoder.counts();
      if (counts.bytes() == 0) {
        String notes =
            inventory.notices.values().stream()
                .map(notice -> "; " + notice.text())
                .findFirst()
                .orElse("");
        throw new BadInputException(
            uri
                + " sent nothing in "
                + seconds
                + " s; check the receiver, or listen longer with --seconds"
                + notes);
      }
      List<String> formats =
          counts.messages().stream()
              .map(message -> message.protocol().toString())
              .distinct()
              .toList();
      return new ReadSummary(0, formats, inventory.epochs, 0, counts);
    }

    private void fail(BadInputException cause) {
      failure = cause;
      failed.countDown();
    }

    /** Runs on the event loop, which has ended by the time that the results are read. */
    private final class Feed implements ByteSource.Listener {
      private final ByteSource source;

      Feed(ByteSource source) {
        this.source = source;
      }

      @Override
      public void onBytes(byte[] bytes, int offset, int length) {
        long before = inventory.epochs;
        try {
          decoder.feed(bytes, offset, length);
        } catch (BadInputException csvUnwritable) {
          fail(csvUnwritable);
        }
        if (inventory.epochs > before) {
          source.markValidData();
        }
      }

      @Override
      public void onLinkDown(Notice why) {
        decoder.endOfStream();
        inventory.onNotice(why);
        if (decoder.counts().bytes() == 0) {
          // inspect does not reconnect, so the retry time is cut from the message.
          fail(new BadInputException(why.text().replaceFirst("; next try in .*", "")));
        }
      }

      @Override
      public void onNotice(Notice notice) {
        inventory.onNotice(notice);
      }
    }
  }
}
