package dev.sigmawatch.store.capture;

import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitStore;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Records one station's stream, on the station's thread. It never waits for the disk.
 *
 * <p>An ephemeris that did not come in the stream is inserted as an RTCM3 frame just before the
 * first epoch that used it. A replay then starts each satellite's tests at the same epoch as the
 * live run, and so takes the same samples.
 *
 * <p>With the same settings and model, the replay of a run that began with empty state gives that
 * run's alarms. It may differ after a gap in the capture, a restart or a change of model, or where
 * the link delayed part of an epoch until the live run had closed it.
 */
public final class StationCapture {
  /** Four for each satellite in the sky. Forgetting one only repeats it in the capture. */
  private static final int REMEMBERED_ORBITS = 512;

  private final OrbitStore orbits;
  private final Spool spool;
  private final Runnable afterWrite;
  private final RtcmEncoder encoder = new RtcmEncoder(0, 7);

  /** Two for each satellite, since Galileo's I/NAV and F/NAV carry different health. */
  private final @Nullable Ephemeris[] inUse = new Ephemeris[2 * Satellite.COUNT];

  private final int[] streamedHashes = new int[REMEMBERED_ORBITS];
  private int nextHash;
  private ByteArrayOutputStream insertedOrbits = new ByteArrayOutputStream(0);

  StationCapture(OrbitStore orbits, Spool spool, Runnable afterWrite) {
    this.afterWrite = afterWrite;
    this.orbits = orbits;
    this.spool = spool;
  }

  /** Takes each message after the monitor has. */
  public void accept(ReceiverMessage message) {
    if (message instanceof EpochMessage found) {
      onEpoch(found.epoch());
    } else if (message instanceof EphemerisMessage found) {
      onEphemeris(found.ephemeris());
    }
  }

  /** An orbit that came in the station's own stream, and so is in the capture already. */
  private void onEphemeris(Ephemeris ephemeris) {
    if (!wasStreamed(ephemeris)) {
      streamedHashes[nextHash] = ephemeris.hashCode();
      nextHash = (nextHash + 1) % REMEMBERED_ORBITS;
    }
  }

  private void onEpoch(Epoch epoch) {
    GpsTime time = epoch.time();
    if (!time.isDated()) {
      return;
    }
    if (spool.takeNewFile()) {
      // Each file gets its orbits again, since the size cap deletes the earlier ones.
      Arrays.fill(inUse, null);
    }
    boolean hasOrbit = false;
    for (SatelliteObservations seen : epoch.satellites()) {
      int index = seen.satellite().index();
      hasOrbit = hasOrbit || orbits.find(seen.satellite(), time) != null;
      insertIfNew(2 * index, orbits.findMain(seen.satellite(), time), time);
      insertIfNew(2 * index + 1, orbits.findSecond(seen.satellite(), time), time);
    }
    spool.onEpoch(time, hasOrbit);
  }

  private void insertIfNew(int place, @Nullable Ephemeris orbit, GpsTime time) {
    if (orbit != null && !orbit.equals(inUse[place])) {
      inUse[place] = orbit;
      if (!wasStreamed(orbit)) {
        insertedOrbits.writeBytes(encoder.ephemeris(orbit, time));
      }
    }
  }

  /**
   * Records bytes after the decoder has had them.
   *
   * @param pendingBytes how many of the bytes so far belong to a frame that is not complete; files
   *     are cut, and orbits put in, only between frames
   */
  public void write(byte[] bytes, int offset, int length, int pendingBytes) {
    if (insertedOrbits.size() > 0) {
      spool.insert(insertedOrbits.toByteArray());
      insertedOrbits = new ByteArrayOutputStream(0);
    }
    spool.add(bytes, offset, length, pendingBytes);
    afterWrite.run();
  }

  private boolean wasStreamed(Ephemeris ephemeris) {
    int hash = ephemeris.hashCode();
    for (int known : streamedHashes) {
      if (known == hash) {
        return true;
      }
    }
    return false;
  }
}
