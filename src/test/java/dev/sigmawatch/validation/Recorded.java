package dev.sigmawatch.validation;

import dev.sigmawatch.calibration.Calibration;
import dev.sigmawatch.calibration.NoiseLog;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.recording.Recordings;
import dev.sigmawatch.replay.Replay;
import dev.sigmawatch.replay.Tally;
import dev.sigmawatch.testing.Collected;
import dev.sigmawatch.testing.Needs;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** A real recording in memory, so that parts of it can be replayed many times. */
record Recorded(Collected all, List<Epoch> epochs) implements Replay.Data {
  static Recorded of(String... names) {
    Collected all = new Collected();
    DecoderOptions options = DecoderOptions.forRecording(null, GpsTime.ofUtc(Instant.now()));
    try (Recordings recordings =
        Recordings.open(
            Arrays.stream(names).map(Needs::recording).toList(), List.of(), options, false)) {
      recordings.read(all, fraction -> {});
    }
    return new Recorded(all, all.epochs);
  }

  static Recorded nya1(int day) {
    String stem = "rinex/NYA100NOR_S_2024" + day + "0000_01D_";
    return of(stem + "30S_MO.crx.gz", stem + "GN.rnx.gz", stem + "EN.rnx.gz");
  }

  static Recorded named(String station) {
    return switch (station) {
      case "ESBC" ->
          of(
              "rinex/ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz",
              "rinex/ESBC00DNK_R_20201770000_01D_MN.rnx.gz");
      case "BELE" ->
          of(
              "rinex/BELE00BRA_R_20240100000_01D_30S_MO.crx.gz",
              "rinex/BRDC00IGS_R_20240100000_01D_MN.rnx.gz");
      case "DGAR" -> of("rinex/dgar0100.24o.gz", "rinex/BRDC00IGS_R_20240100000_01D_MN.rnx.gz");
      case "TLSE" ->
          of(
              "rinex/TLSE00FRA_R_20240011200_15M_01S_MO.crx.gz",
              "rinex/BRDC00IGS_R_20240010000_01D_MN.rnx.gz");
      case "u-blox" ->
          of("rinex/2022-02-25_00-00-00_GNSS-1.obs", "rinex/2022-02-25_00-00-00_GNSS-1.nav");
      case "GRAS", "GARL", "GALB" -> of("days/" + station.toLowerCase(Locale.ROOT));
      case "SU52" ->
          of(
              "hours/SU5200RUS_R_20233610000_01H_01S_MO.crx.gz",
              "hours/Brdc3600.23l.gz",
              "hours/Brdc3600.23n.gz",
              "hours/Brdc3610.23l.gz",
              "hours/Brdc3610.23n.gz");
      case "UPC1" -> of("hours/UPC10770.11o.gz", "hours/brdc0770.11n.gz");
      case "STR24" -> of("rtcm/dropped-packets-STR24.rtcm3");
      case "STR17" -> of("rtcm/week-rollover-STR17.rtcm3");
      case "base_all" -> of("rtcm/base_all.rtcm3");
      default -> throw new IllegalArgumentException(station);
    };
  }

  /** The first half for 0, the second for 1. */
  Recorded half(int which) {
    return new Recorded(
        all, epochs.subList(which * epochs.size() / 2, (which + 1) * epochs.size() / 2));
  }

  /** The epochs up to so many seconds after the first. */
  Recorded until(double seconds) {
    return new Recorded(
        all,
        epochs.stream()
            .filter(epoch -> epoch.time().secondsSince(epochs.get(0).time()) < seconds)
            .toList());
  }

  /** The epochs that {@link #until} leaves. */
  Recorded from(double seconds) {
    return new Recorded(all, epochs.subList(until(seconds).epochs.size(), epochs.size()));
  }

  Recorded only(Predicate<Satellite> kept) {
    return new Recorded(
        all,
        epochs.stream()
            .map(
                epoch -> {
                  List<SatelliteObservations> some =
                      epoch.satellites().stream()
                          .filter(one -> kept.test(one.satellite()))
                          .toList();
                  return new Epoch(epoch.time(), some, epoch.restart(), epoch.smoothing());
                })
            .toList());
  }

  @Override
  public void deliverTo(ReceiverListener listener) {
    all.positions.stream()
        .limit(1)
        .forEach(
            position ->
                listener.accept(new PositionMessage(position, all.approximatePositions.isEmpty())));
    all.ephemerides.forEach(ephemeris -> listener.accept(new EphemerisMessage(ephemeris)));
    epochs.forEach(epoch -> listener.accept(new EpochMessage(epoch)));
  }

  /** The default settings, with a vertical alert limit of 35 m. */
  static Replay replay(NoiseModel model) {
    return new Replay(
        MonitorSettings.DEFAULTS,
        new IntegritySettings(1.5, 6e-6, 1e-6, null, false, null, 35.0, null),
        model,
        null,
        List.of());
  }

  Calibration calibrate() {
    NoiseLog log = new NoiseLog();
    replay(NoiseModel.DEFAULT).run(this, log, notice -> {});
    return Calibration.of(log, NoiseModel.DEFAULT);
  }

  Tally tally(NoiseModel model) {
    Tally tally = new Tally();
    replay(model).run(this, tally, notice -> {});
    return tally;
  }
}
