package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.LookAnglesMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.format.ReceiverMessage.PositionMessage;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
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
    Epoch next =
        restart ? new Epoch(epoch.time(), epoch.satellites(), true, epoch.smoothing()) : epoch;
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
    listener.accept(new NoticeMessage(Notice.warning("other_site", text)));
  }
}
