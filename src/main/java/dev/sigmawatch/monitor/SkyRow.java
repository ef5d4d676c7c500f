package dev.sigmawatch.monitor;

import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.gnss.SignalPair;
import dev.sigmawatch.integrity.RangeError;
import dev.sigmawatch.monitor.SkyTable.ChannelFigure;
import dev.sigmawatch.monitor.SkyTable.Figure;
import dev.sigmawatch.monitor.SkyTable.Flag;
import dev.sigmawatch.monitor.status.ChannelReading;
import dev.sigmawatch.monitor.status.Correction;
import dev.sigmawatch.monitor.status.NoiseReading;
import dev.sigmawatch.monitor.status.RangeReading;
import dev.sigmawatch.monitor.status.Reading;
import dev.sigmawatch.monitor.status.SatelliteState;
import dev.sigmawatch.monitor.status.Withholding;
import dev.sigmawatch.monitor.track.BridgedArc;
import dev.sigmawatch.orbit.Ephemeris;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A view of one row of a {@link SkyTable}. */
final class SkyRow implements SatelliteReport {
  private final SkyTable table;
  private final int row;
  private final boolean withdrawn;

  SkyRow(SkyTable table, int row, boolean withdrawn) {
    this.table = table;
    this.row = row;
    this.withdrawn = withdrawn;
  }

  @Override
  public SatelliteReport withdrawn() {
    return new SkyRow(table, row, true);
  }

  @Override
  public Satellite satellite() {
    return table.observed[row].satellite();
  }

  @Override
  public SatelliteState state() {
    return table.state(row, SkyTable.STATION).unless(withdrawn);
  }

  @Override
  public @Nullable SignalPair signals() {
    BridgedArc arc = table.arcs[row];
    return arc == null ? null : arc.key().signals();
  }

  @Override
  public @Nullable LookAngles angles() {
    return table.angles[row];
  }

  @Override
  public double sigmaNominalMeters() {
    return table.get(row, Figure.SIGMA_NOMINAL);
  }

  @Override
  public double sigmaInflatedMeters() {
    return table.bufferRatio * table.get(row, SkyTable.STATION, ChannelFigure.LEVEL_SIGMA);
  }

  @Override
  public double codeBiasMeters() {
    return table.get(row, Figure.CODE_BIAS);
  }

  @Override
  public boolean calibrated() {
    return table.has(row, Flag.CALIBRATED);
  }

  @Override
  public @Nullable String alarmDetector() {
    return table.alarmDetectors[row];
  }

  @Override
  public @Nullable Withholding withheldBy() {
    return table.withholdings[row];
  }

  @Override
  public double cusum() {
    return table.statistic(row, 0);
  }

  @Override
  public List<Reading> readings() {
    List<Reading> readings = new ArrayList<>(table.tests.size());
    for (int test = 0; test < table.tests.size(); test++) {
      readings.add(
          table.tests.get(test).ofSatellite(table.statistic(row, test), table.warns(row, test)));
    }
    return readings;
  }

  @Override
  public @Nullable NoiseReading noise() {
    BridgedArc arc = table.arcs[row];
    return arc == null || !table.has(row, Flag.MEASURED)
        ? null
        : new NoiseReading(
            arc.start(),
            table.get(row, Figure.CODE_MINUS_CARRIER),
            table.get(row, SkyTable.STATION, ChannelFigure.NOISE),
            table.get(row, Figure.FIRST_CN0),
            table.get(row, Figure.SECOND_CN0),
            table.get(row, Figure.CARRIER_RATIO));
  }

  @Override
  public @Nullable RangeReading range() {
    return !table.has(row, Flag.HAS_RANGE)
        ? null
        : new RangeReading(
            table.get(row, Figure.MISFIT),
            table.has(row, Flag.PRECISE_ORBIT),
            table.has(row, Flag.GROUP_DELAY_KNOWN),
            table.has(row, Flag.ORBIT_IN_FIT_INTERVAL),
            table.get(row, Figure.PREDICTION_SIGMA));
  }

  @Override
  public RangeError error() {
    return error(SkyTable.STATION);
  }

  private RangeError error(int channel) {
    return new RangeError(
        table.get(row, channel, ChannelFigure.ERROR),
        table.get(row, channel, ChannelFigure.REST_SIGMA));
  }

  @Override
  public ChannelReading forStation() {
    return reading(SkyTable.STATION);
  }

  @Override
  public @Nullable ChannelReading forApproaches() {
    return table.servesApproaches ? reading(SkyTable.APPROACHES) : null;
  }

  private ChannelReading reading(int channel) {
    return new ChannelReading(
        table.state(row, channel).unless(withdrawn),
        table.get(row, channel, ChannelFigure.LEVEL_SIGMA),
        table.get(row, channel, ChannelFigure.NOISE),
        error(channel));
  }

  @Override
  public boolean isInApproaches() {
    return state() == SatelliteState.OK
        && table.servesApproaches
        && table.state(row, SkyTable.APPROACHES) == SatelliteState.OK;
  }

  @Override
  public double pairFactor() {
    return table.arcs[row] == null ? Double.NaN : table.get(row, Figure.PAIR_FACTOR);
  }

  @Override
  public @Nullable Correction correction() {
    return isInApproaches() ? table.corrections[row] : null;
  }

  @Override
  public SatelliteObservations observed() {
    return table.observed[row];
  }

  @Override
  public @Nullable Ephemeris orbit() {
    return table.orbits[row];
  }

  @Override
  public int carrierBreaks() {
    return (int) table.get(row, Figure.CARRIER_BREAKS);
  }

  @Override
  public String toString() {
    return satellite() + " " + state().wireName();
  }
}
