package dev.sigmawatch.format;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Counts frames and damage, and says when they show a link that needs attention. */
final class LinkHealth {
  /** The link is checked after every window of this many good frames, and when the stream ends. */
  private static final int WINDOW_FRAMES = 200;

  /**
   * A live stream without RTCM3 or UBX is reported after this many frames (several epochs), before
   * a window is full.
   */
  private static final int UNDECODED_FRAMES = 30;

  /**
   * A hole is a run of damaged bytes between good frames. Fewer than this in a window are not
   * reported, whatever their size.
   */
  private static final int FEWEST_HOLES = 4;

  private static final double LOSSY_SHARE = 0.02;

  /**
   * A live link is reported after this many bytes without a frame: several seconds at the slowest
   * useful rate.
   */
  private static final int BYTES_WITHOUT_FRAME = 4096;

  /** A connection that ends within this many bytes may have carried only a caster's header. */
  private static final int HEADER_BYTES = 512;

  private final boolean live;
  private final Consumer<Notice> notices;

  long goodFrames;
  long checksumFailures;
  long skippedBytes;

  private boolean readableFrameSeen;
  private @Nullable String vendorAdvice;
  private boolean frameSinceStart;

  // Since the last good frame.
  private long gapBytes;
  private boolean gapIsDamage;

  // In this window.
  private int frames;
  private int holes;
  private long framedBytes;
  private long lostBytes;

  LinkHealth(boolean live, Consumer<Notice> notices) {
    this.live = live;
    this.notices = notices;
  }

  void skipped(byte value, boolean checksumFailed) {
    skippedBytes++;
    checksumFailures += checksumFailed ? 1 : 0;
    // Plain text between frames is a logger's comment or a caster's header, not damage.
    gapIsDamage |=
        checksumFailed || (value < ' ' && value != '\r' && value != '\n' && value != '\t');
    if (++gapBytes == BYTES_WITHOUT_FRAME && live) {
      reportNoFrames();
    }
  }

  void frame(Protocol protocol, int length) {
    goodFrames++;
    // What precedes the first frame is the tail of one that began before we listened.
    if (gapIsDamage && frameSinceStart) {
      holes++;
      lostBytes += gapBytes;
    }
    gapBytes = 0;
    gapIsDamage = false;
    frameSinceStart = true;
    readableFrameSeen |= protocol == Protocol.RTCM3 || protocol == Protocol.UBX;
    if (!readableFrameSeen && vendorAdvice == null) {
      vendorAdvice = protocol.advice();
    }
    framedBytes += length;
    boolean onlyVendorFormat = live && !readableFrameSeen && vendorAdvice != null;
    if (++frames == WINDOW_FRAMES || (onlyVendorFormat && goodFrames == UNDECODED_FRAMES)) {
      checkWindow();
    }
  }

  void endOfStream() {
    boolean unreported =
        live ? gapBytes > HEADER_BYTES && gapBytes < BYTES_WITHOUT_FRAME : gapBytes > 0;
    if (!frameSinceStart && unreported) {
      reportNoFrames();
    }
    checkWindow();
    frameSinceStart = false;
    gapBytes = 0;
  }

  private void checkWindow() {
    double lostShare = (double) lostBytes / (lostBytes + framedBytes);
    if (holes >= FEWEST_HOLES && Math.max(lostShare, (double) holes / frames) >= LOSSY_SHARE) {
      notices.accept(
          Notice.warning(
              "link.losing_data",
              Text.format(
                  "The link is losing data: %.1f%% of recent bytes belong to no valid frame, with"
                      + " %d holes among %d frames. On a serial port raise the baud rate (230400 or"
                      + " more), use USB, or turn off other messages; check that no other program"
                      + " reads the port or alters the bytes.",
                  100 * lostShare, holes, frames)));
    } else if (frames > 0 && !readableFrameSeen && vendorAdvice != null) {
      notices.accept(Notice.warning("link.foreign", "The receiver sends " + vendorAdvice + "."));
    } else if (frames > 0 && !readableFrameSeen && (frames == WINDOW_FRAMES || !live)) {
      notices.accept(
          Notice.warning(
              "link.nmea_only",
              "The receiver sends only NMEA, which holds no code or carrier. Turn on UBX RXM-RAWX"
                  + " and RXM-SFRBX (configure=true on a serial source does), or RTCM3 MSM."));
    }
    frames = 0;
    holes = 0;
    framedBytes = 0;
    lostBytes = 0;
  }

  private void reportNoFrames() {
    notices.accept(
        Notice.warning(
            "link.no_frames",
            "There are bytes but no frames: "
                + gapBytes
                + " bytes held no RTCM3, UBX or NMEA. Check that the source sends one of these and,"
                + " on a serial port, the baud rate."));
  }
}
