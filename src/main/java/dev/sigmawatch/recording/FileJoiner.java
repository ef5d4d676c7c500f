package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.Equipment;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.orbit.Ephemeris;
import org.jspecify.annotations.Nullable;

/** Joins what several files deliver into one stream, in which each epoch comes once. */
final class FileJoiner implements ReceiverListener {
  /** Header positions are approximate: a converter computes a new one for each file. */
  private static final double SAME_SITE_METERS = 100;

  private final ReceiverListener listener;
  private final OrbitSchedule orbits;
  private String name = "";
  private boolean rinex;
  private @Nullable GpsTime last;
  private @Nullable Ecef position;

  /**
   * Whether the file still repeats epochs that an earlier one delivered. Its position and equipment
   * are held back until it stops.
   */
  private boolean catchingUp;

  private @Nullable Ecef heldPosition;
  private @Nullable Ecef heldApproximatePosition;
  private @Nullable Equipment heldEquipment;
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
    heldPosition = null;
    heldApproximatePosition = null;
    heldEquipment = null;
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
  public void onEpoch(Epoch epoch) {
    if (catchingUp) {
      if (last != null && epoch.time().compareTo(last) <= 0) {
        repeatedEpochs++;
        return;
      }
      catchingUp = false;
      releaseHeld();
    }
    last = epoch.time();
    epochs++;
    orbits.advanceTo(epoch.time());
    Epoch next =
        restart ? new Epoch(epoch.time(), epoch.satellites(), true, epoch.smoothing()) : epoch;
    restart = false;
    listener.onEpoch(rinex ? orbits.withChannelsOfOrbits(next) : next);
  }

  private void releaseHeld() {
    if (heldApproximatePosition != null) {
      forwardApproximate(heldApproximatePosition);
    }
    if (heldPosition != null) {
      onPosition(heldPosition);
    }
    if (heldEquipment != null) {
      onEquipment(heldEquipment);
    }
  }

  @Override
  public void onPosition(Ecef found) {
    if (catchingUp) {
      heldPosition = found;
    } else {
      position = found;
      listener.onPosition(found);
    }
  }

  @Override
  public void onApproximatePosition(Ecef found) {
    double movedMeters = position == null ? Double.NaN : position.distanceMeters(found);
    if (rinex && movedMeters > SAME_SITE_METERS) {
      listener.onNotice(
          Notice.warning(
              "other_site",
              Text.format(
                  "%s is from a site %.1f km from that of the data before it; give one station's"
                      + " files at a time",
                  Text.printable(name), movedMeters / 1000)));
    }
    if (catchingUp) {
      heldApproximatePosition = found;
    } else {
      forwardApproximate(found);
    }
  }

  private void forwardApproximate(Ecef found) {
    if (!rinex || position == null || position.distanceMeters(found) > SAME_SITE_METERS) {
      restart |= rinex && position != null;
      position = found;
      listener.onApproximatePosition(found);
    }
  }

  @Override
  public void onEquipment(Equipment equipment) {
    if (catchingUp) {
      heldEquipment = equipment;
    } else {
      listener.onEquipment(equipment);
    }
  }

  @Override
  public void onEphemeris(Ephemeris ephemeris) {
    listener.onEphemeris(ephemeris);
  }

  @Override
  public void onLookAngles(Satellite satellite, LookAngles angles, boolean healthy) {
    if (!catchingUp) {
      listener.onLookAngles(satellite, angles, healthy);
    }
  }

  @Override
  public void onNotice(Notice notice) {
    listener.onNotice(notice);
  }
}
