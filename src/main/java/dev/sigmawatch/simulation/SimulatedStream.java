package dev.sigmawatch.simulation;

import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.format.ubx.UbxEncoder;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;
import java.io.ByteArrayOutputStream;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The bytes that a simulated receiver sends. Orbits and position come before the first epoch and
 * are repeated every 60 epochs. A new orbit comes before the first epoch that needs it.
 */
public final class SimulatedStream {
  private static final int EPOCHS_BETWEEN_REPEATS = 60;
  private static final int STATION_ID = 1;
  private static final Equipment EQUIPMENT = new Equipment("SIGMAWATCH SIMULATOR", "SIMULATED");

  private final Simulator simulator;
  private final Function<Epoch, byte[]> epochEncoder;
  private final Function<Ephemeris, byte[]> orbitEncoder;
  private final Supplier<byte[]> stationEncoder;
  private final @Nullable Ephemeris[] sent = new Ephemeris[Satellite.COUNT];
  private boolean withOrbits = true;
  private int epochsToRepeat;

  public SimulatedStream(Simulator simulator, StreamFormat format) {
    this.simulator = simulator;
    if (format == StreamFormat.UBX) {
      UbxEncoder encoder = new UbxEncoder();
      epochEncoder = encoder::epoch;
      orbitEncoder = orbit -> encoder.ephemeris(orbit, simulator.time());
      stationEncoder = () -> encoder.position(simulator.position(), simulator.time());
    } else {
      RtcmEncoder encoder = new RtcmEncoder(STATION_ID, format == StreamFormat.MSM4 ? 4 : 7);
      epochEncoder = encoder::epoch;
      orbitEncoder = orbit -> encoder.ephemeris(orbit, simulator.time());
      stationEncoder =
          () -> {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            bytes.writeBytes(encoder.position(simulator.position()));
            bytes.writeBytes(encoder.equipment(EQUIPMENT));
            return bytes.toByteArray();
          };
    }
  }

  /** From now on sends no orbits, like most low-cost bases. Returns this stream. */
  public SimulatedStream withoutOrbits() {
    withOrbits = false;
    return this;
  }

  /** Sends orbits and position again with the next epoch, for a client that has just connected. */
  public void repeatSoon() {
    epochsToRepeat = 0;
  }

  /** The frames of the next epoch, preceded by any orbits and position that are due. */
  public byte[] next() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(1024);
    boolean repeat = epochsToRepeat == 0;
    epochsToRepeat = (repeat ? EPOCHS_BETWEEN_REPEATS : epochsToRepeat) - 1;
    if (repeat) {
      bytes.writeBytes(stationEncoder.get());
    }
    if (withOrbits) {
      for (Ephemeris orbit : simulator.ephemerides()) {
        Ephemeris last = sent[orbit.satellite().index()];
        if (repeat || last == null || !last.referenceTime().equals(orbit.referenceTime())) {
          sent[orbit.satellite().index()] = orbit;
          bytes.writeBytes(orbitEncoder.apply(orbit));
        }
      }
    }
    bytes.writeBytes(epochEncoder.apply(simulator.next()));
    return bytes.toByteArray();
  }
}
