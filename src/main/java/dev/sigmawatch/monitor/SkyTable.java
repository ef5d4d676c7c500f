package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.monitor.detect.Channel;
import dev.sigmawatch.monitor.detect.SampleTest;
import dev.sigmawatch.monitor.status.Correction;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.monitor.track.BridgedArc;
import dev.sigmawatch.monitor.track.ChannelTrack;
import dev.sigmawatch.monitor.track.SatelliteRange;
import dev.sigmawatch.monitor.track.Track;
import dev.sigmawatch.orbit.Ephemeris;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * The satellites of one epoch, copied from their tracks into columns. It never changes once it is
 * filled, so any thread may read it. Outputs see each row as a {@link SatelliteReport}.
 */
@SuppressWarnings("EnumOrdinal") // The ordinals only number columns, and never leave this class.
final class SkyTable extends AbstractList<SatelliteReport> implements RandomAccess {
  /**
   * The numbers that every row has. Those of its channels and then its tests' statistics follow.
   */
  enum Figure {
    SIGMA_NOMINAL,
    CODE_BIAS,
    CODE_MINUS_CARRIER,
    FIRST_CN0,
    SECOND_CN0,
    CARRIER_RATIO,
    CARRIER_BREAKS,
    PAIR_FACTOR,
    MISFIT,
    PREDICTION_SIGMA
  }

  /** The numbers that a row has for each channel with levels. */
  enum ChannelFigure {
    LEVEL_SIGMA,
    NOISE,
    ERROR,
    REST_SIGMA
  }

  /** The bits that every row has. One for each test's warning follows. */
  enum Flag {
    CALIBRATED,
    MEASURED,
    HAS_RANGE,
    PRECISE_ORBIT,
    GROUP_DELAY_KNOWN,
    ORBIT_IN_FIT_INTERVAL
  }

  /** The place of the station's channel among those with levels. */
  static final int STATION = 0;

  static final int APPROACHES = 1;

  private static final int FIGURES = Figure.values().length;
  private static final int CHANNEL_FIGURES = ChannelFigure.values().length;
  private static final int FLAGS = Flag.values().length;

  final SatelliteObservations[] observed;
  final @Nullable Ephemeris[] orbits;
  final @Nullable LookAngles[] angles;

  /** Only its signal pair and its start are read, which never change. */
  final @Nullable BridgedArc[] arcs;

  final @Nullable String[] alarmDetectors;
  final @Nullable Withholding[] withholdings;
  final @Nullable Correction[] corrections;

  /** The station's reading of each test that has a statistic for every satellite. */
  final List<Reading> tests = new ArrayList<>();

  final double bufferRatio;
  final boolean servesApproaches;

  private final SatelliteState[] states;
  private final int width;
  private final double[] figures;
  private final int[] flags;

  /**
   * Copies the tracks.
   *
   * @param stationOpposed whether a detector objects to the whole epoch, so that no satellite is ok
   * @param approachesOpposed the same for the channel of the approaches
   */
  SkyTable(
      List<Track> tracks,
      List<Channel> channels,
      boolean stationOpposed,
      boolean approachesOpposed) {
    int size = tracks.size();
    Channel ofApproaches = null;
    for (Channel channel : channels) {
      ofApproaches = channel.servesApproaches() ? channel : ofApproaches;
      channel
          .testsWithStatistic()
          .forEach(test -> tests.add(Objects.requireNonNull(test.reading())));
    }
    bufferRatio = channels.get(0).terms().integrityCase().integrity().bufferRatio();
    servesApproaches = ofApproaches != null;
    observed = new SatelliteObservations[size];
    orbits = new Ephemeris[size];
    corrections = new Correction[size];
    angles = new LookAngles[size];
    arcs = new BridgedArc[size];
    alarmDetectors = new String[size];
    withholdings = new Withholding[size];
    states = new SatelliteState[levelChannels() * size];
    width = FIGURES + levelChannels() * CHANNEL_FIGURES + tests.size();
    figures = new double[width * size];
    flags = new int[size];
    for (int row = 0; row < size; row++) {
      Track track = tracks.get(row);
      copy(row, track);
      copy(row, STATION, track.rawCode(), track.state().unless(stationOpposed));
      if (ofApproaches != null) {
        copy(
            row,
            APPROACHES,
            ofApproaches.of(track),
            ofApproaches.of(track).state().unless(approachesOpposed));
      }
    }
    copyFindings(tracks, channels);
  }

  private int levelChannels() {
    return servesApproaches ? 2 : 1;
  }

  private void copy(int row, Track track) {
    ChannelTrack code = track.rawCode();
    SatelliteRange range = track.range();
    observed[row] = track.observed();
    orbits[row] = track.orbit();
    corrections[row] = range.correction();
    angles[row] = track.angles();
    arcs[row] = track.hasPair() ? track.carrier().arc() : null;
    withholdings[row] = code.withheldBy();
    set(row, Figure.SIGMA_NOMINAL, code.sigmaMeters());
    set(row, Figure.CODE_BIAS, code.biasMeters());
    set(row, Figure.CARRIER_BREAKS, track.carrier().breaks());
    set(row, Figure.PAIR_FACTOR, track.pairFactor());
    set(row, Figure.MISFIT, range.misfitMeters());
    set(row, Figure.PREDICTION_SIGMA, range.predictionSigmaMeters());
    if (code.isMeasured()) {
      set(row, Figure.CODE_MINUS_CARRIER, code.measurement().codeMinusCarrierMeters());
      set(row, Figure.FIRST_CN0, code.measurement().firstCn0DbHz());
      set(row, Figure.SECOND_CN0, code.measurement().secondCn0DbHz());
      set(
          row,
          Figure.CARRIER_RATIO,
          code.measurement().carrierChangeMeters() / code.measurement().carrierSigmaMeters());
    }
    set(row, Flag.CALIBRATED.ordinal(), code.nominal().calibrated());
    set(row, Flag.MEASURED.ordinal(), code.isMeasured());
    set(row, Flag.HAS_RANGE.ordinal(), range.isCurrent());
    set(row, Flag.PRECISE_ORBIT.ordinal(), range.isOrbitPrecise());
    set(row, Flag.GROUP_DELAY_KNOWN.ordinal(), range.isGroupDelayKnown());
    set(row, Flag.ORBIT_IN_FIT_INTERVAL.ordinal(), range.ageingMeters() == 0);
  }

  private void copy(int row, int channel, ChannelTrack code, SatelliteState state) {
    states[levelChannels() * row + channel] = state;
    figures[place(row, channel, ChannelFigure.LEVEL_SIGMA)] = code.levelSigmaMeters();
    figures[place(row, channel, ChannelFigure.NOISE)] =
        code.isMeasured() ? code.sampler().noiseMeters() : Double.NaN;
    figures[place(row, channel, ChannelFigure.ERROR)] = code.error().measuredMeters();
    figures[place(row, channel, ChannelFigure.REST_SIGMA)] = code.error().restSigmaMeters();
  }

  private void copyFindings(List<Track> tracks, List<Channel> channels) {
    int index = 0;
    for (Channel channel : channels) {
      for (int row = 0; row < tracks.size() && !channel.servesApproaches(); row++) {
        if (alarmDetectors[row] == null) {
          alarmDetectors[row] = channel.latches().holder(tracks.get(row).satellite());
        }
      }
      for (SampleTest test : channel.testsWithStatistic()) {
        boolean mayWarn = tests.get(index).kind().warning() != null;
        for (int row = 0; row < tracks.size(); row++) {
          ChannelTrack satellite = channel.of(tracks.get(row));
          figures[placeOfStatistic(row, index)] = test.statistic(satellite);
          set(row, FLAGS + index, mayWarn && test.warnsOf(satellite));
        }
        index++;
      }
    }
  }

  private void set(int row, Figure figure, double value) {
    figures[width * row + figure.ordinal()] = value;
  }

  private void set(int row, int bit, boolean value) {
    flags[row] |= value ? 1 << bit : 0;
  }

  private int place(int row, int channel, ChannelFigure figure) {
    return width * row + FIGURES + channel * CHANNEL_FIGURES + figure.ordinal();
  }

  private int placeOfStatistic(int row, int test) {
    return width * (row + 1) - tests.size() + test;
  }

  double get(int row, Figure figure) {
    return figures[width * row + figure.ordinal()];
  }

  double get(int row, int channel, ChannelFigure figure) {
    return figures[place(row, channel, figure)];
  }

  boolean has(int row, Flag flag) {
    return (flags[row] >> flag.ordinal() & 1) != 0;
  }

  SatelliteState state(int row, int channel) {
    return states[levelChannels() * row + channel];
  }

  double statistic(int row, int test) {
    return figures[placeOfStatistic(row, test)];
  }

  boolean warns(int row, int test) {
    return (flags[row] >> (FLAGS + test) & 1) != 0;
  }

  @Override
  public SatelliteReport get(int row) {
    return new SkyRow(this, Objects.checkIndex(row, size()), false);
  }

  @Override
  public int size() {
    return observed.length;
  }
}
