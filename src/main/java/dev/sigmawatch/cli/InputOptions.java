package dev.sigmawatch.cli;

import dev.sigmawatch.config.Config;
import dev.sigmawatch.config.ConfigFile;
import dev.sigmawatch.config.ModelFile;
import dev.sigmawatch.config.StationConfig;
import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.recording.Recordings;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options that say how a stream is to be read. Each overrides what the configuration gives the
 * chosen station.
 */
class InputOptions {
  @Option(names = "--config", paramLabel = "FILE", description = "The YAML configuration.")
  private @Nullable Path configFile;

  @Option(
      names = "--station",
      paramLabel = "ID",
      description = "The station to use, if the configuration has several.")
  private @Nullable String stationId;

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "The station's noise model, as written by calibrate.")
  private @Nullable Path modelFile;

  @Option(
      names = "--nav",
      paramLabel = "FILE",
      description =
          "Orbits: a RINEX navigation or SP3 file, an RTCM3 or UBX log, or a folder. Repeatable.")
  private List<Path> navFiles = new ArrayList<>();

  @Option(
      names = "--position",
      paramLabel = "LAT,LON,HEIGHT",
      description =
          "The antenna in degrees and metres, or as X,Y,Z in ECEF metres, in place of the position in the data.")
  private @Nullable Ecef position;

  @Option(
      names = "--date",
      paramLabel = "YYYY-MM-DD",
      description =
          "The day on which RTCM3 data starts, within three days. Default: from the ephemerides.")
  private @Nullable LocalDate date;

  private @Nullable Config config;

  @Nullable Path configFile() {
    return configFile;
  }

  /** The file of --model alone. */
  @Nullable Path modelOptionFile() {
    return modelFile;
  }

  /** The configuration of --config, or else the defaults. */
  Config config() {
    if (config == null) {
      config = configFile == null ? Config.defaults() : ConfigFile.read(configFile);
    }
    return config;
  }

  /** The configuration's stations, or only the one that --station names. */
  List<StationConfig> stations() {
    List<StationConfig> all = config().stations();
    if (stationId == null) {
      return all;
    }
    List<StationConfig> named = all.stream().filter(each -> each.id().equals(stationId)).toList();
    if (named.isEmpty()) {
      throw new BadInputException(
          configFile == null
              ? "--station chooses among the stations of a configuration; give --config too"
              : configFile + " has no station " + Text.quote(stationId) + "; it has " + ids(all));
    }
    return named;
  }

  /** The selected station. Null if the configuration has none. */
  @Nullable StationConfig station() {
    List<StationConfig> stations = stations();
    if (stations.size() > 1) {
      throw new BadInputException(
          configFile + " has several stations; choose one with --station: " + ids(stations));
    }
    return stations.isEmpty() ? null : stations.get(0);
  }

  private static String ids(List<StationConfig> stations) {
    List<String> ids = stations.stream().limit(10).map(StationConfig::id).toList();
    return ids.isEmpty()
        ? "none"
        : String.join(", ", ids) + (stations.size() > 10 ? " and more" : "");
  }

  /** The station with --model and --position applied. */
  StationConfig overridden(StationConfig station) {
    return new StationConfig(
        station.id(),
        station.source(),
        modelFile != null ? modelFile : station.model(),
        position != null ? position : station.position(),
        station.ephemeris(),
        station.approaches(),
        station.autoCalibrate(),
        station.relayTo());
  }

  /** The approaches of the selected station. */
  List<Approach> approaches() {
    StationConfig station = station();
    return station == null ? config().approaches() : station.approaches();
  }

  /** Whether --model or --position was given, each of which fits one station only. */
  boolean overridesStation() {
    return modelFile != null || position != null;
  }

  /** The model of --model, else the station's, else the default. Each call reads the file. */
  NoiseModel model() {
    Path file = modelInForce();
    return file == null ? NoiseModel.DEFAULT : ModelFile.read(file);
  }

  @Nullable Path modelInForce() {
    StationConfig station = station();
    return station == null ? modelFile : overridden(station).model();
  }

  /** The model of --model alone, since the configuration may name one that is yet to be made. */
  NoiseModel modelOption() {
    return modelFile == null ? NoiseModel.DEFAULT : ModelFile.read(modelFile);
  }

  /**
   * Refuses, before the work starts, an output that could not be written or would replace an input.
   */
  void checkOutputs(Recordings recordings, @Nullable Path... outputs) {
    OutputFiles.protect(modelInForce(), outputs);
    checkAllButTheModel(recordings, outputs);
  }

  /** As {@link #checkOutputs}, except that the new model may replace the old one. */
  void checkModelOutputs(Recordings recordings, Path newModel, @Nullable Path report) {
    OutputFiles.protect(modelInForce(), report);
    checkAllButTheModel(recordings, newModel, report);
  }

  private void checkAllButTheModel(Recordings recordings, @Nullable Path... outputs) {
    OutputFiles.protect(configFile, outputs);
    OutputFiles.checkWritable(outputs);
    for (Path output : outputs) {
      if (output != null) {
        recordings.refuseAsOutput(output);
      }
    }
  }

  /** The position of --position or the configuration, which overrides that in the data. */
  @Nullable Ecef position() {
    StationConfig station = station();
    return station == null ? position : overridden(station).position();
  }

  @Nullable LocalDate date() {
    return date;
  }

  /** The orbit files of --nav alone. */
  List<Path> navOptionFiles() {
    return List.copyOf(navFiles);
  }

  /** The orbit files of --nav, the configuration and the station. */
  List<Path> navFiles() {
    List<Path> files = new ArrayList<>(navFiles);
    files.addAll(config().ephemeris().files());
    StationConfig station = station();
    if (station != null) {
      files.addAll(station.ephemeris().files());
    }
    return files;
  }

  /** For a live stream whose other orbits are in {@code orbits}. */
  DecoderOptions liveOptions(OrbitStore orbits) {
    return new DecoderOptions(
        date,
        orbits::dateHint,
        now(),
        date == null,
        config().leapSeconds(),
        orbits::glonassChannel);
  }

  DecoderOptions fileOptions() {
    return new DecoderOptions(
        date, () -> null, now(), false, config().leapSeconds(), DecoderOptions.NO_CHANNELS);
  }

  private static GpsTime now() {
    return GpsTime.ofUtc(Instant.now());
  }
}
