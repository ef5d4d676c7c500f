package dev.sigmawatch.inspection;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.noise.PairPreference;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.recording.Lacks;
import dev.sigmawatch.recording.NavFiles;
import dev.sigmawatch.recording.ReadSummary;
import dev.sigmawatch.recording.Recordings;
import dev.sigmawatch.source.SourceUri;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Looks at one set of recordings, or one live source, and prints what it holds. */
public final class Inspection implements AutoCloseable {
  /**
   * What the user supplied beside the data.
   *
   * @param position outranks the data's own
   * @param calibrated whether a noise model was given
   */
  public record Settings(
      PairPreference preference,
      @Nullable Ecef position,
      boolean calibrated,
      double samplePeriodSeconds) {}

  private final Settings settings;
  private final OrbitStore orbits = new OrbitStore();
  private final @Nullable ObservationCsv csv;
  private final Inventory inventory;
  private @Nullable InventoryReport report;
  private @Nullable BadInputException noObservations;

  /** The observations also go to the CSV file, if there is one. */
  public Inspection(Settings settings, @Nullable Path csvFile) {
    this.settings = settings;
    this.csv = csvFile == null ? null : new ObservationCsv(csvFile);
    Consumer<Epoch> sink = csv == null ? epoch -> {} : csv::write;
    this.inventory = new Inventory(settings.preference(), orbits, sink);
    if (settings.position() != null) {
      inventory.position.configure(settings.position());
    }
  }

  /** The orbits met so far, from which a live stream takes its date and GLONASS channels. */
  public OrbitStore orbits() {
    return orbits;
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
    NavFiles.load(files, options, inventory::onEphemeris, inventory::onNotice);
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
              "what " + uri + " sent in " + seconds + " s " + Lacks.ofStream(summary.counts()));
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
}
