package dev.sigmawatch.source.serial;

import java.util.List;

/** Why a port cannot be read just now. The message gives the cause and the remedy. */
final class PortFailure extends Exception {
  private static final long serialVersionUID = 1L;

  // Linux errno values, as jSerialComm reports them.
  private static final int EPERM = 1;
  private static final int ENOENT = 2;
  private static final int EAGAIN = 11;
  private static final int EACCES = 13;
  private static final int EBUSY = 16;
  private static final int EISDIR = 21;
  private static final int ENOTTY = 25;

  /** The same for every failure of one kind. */
  final String key;

  private PortFailure(String kind, String message) {
    super(message, null, false, false);
    this.key = "serial-" + kind;
  }

  static PortFailure missing() {
    return new PortFailure(
        "missing",
        "no such device; plug the receiver in, or look for its name in /dev/serial/by-id");
  }

  static PortFailure denied() {
    return new PortFailure(
        "permission",
        "permission denied; add the user to the device's group, usually with"
            + " 'usermod -aG dialout USER', and start again from a new login");
  }

  /** A device that exists would not open. */
  static PortFailure ofErrno(int errno) {
    return switch (errno) {
      case EACCES, EPERM -> denied();
      // The library reports ENOENT for a port that this process has open already.
      case EAGAIN, EBUSY, ENOENT ->
          new PortFailure(
              "busy",
              "the port is busy; stop the program that has it open (often gpsd or ModemManager;"
                  + " fuser names it), and give each station its own port");
      case ENOTTY, EISDIR ->
          new PortFailure(
              "not-a-port", "not a serial port; to read a recording, use 'sigmawatch replay'");
      default ->
          new PortFailure(
              "open",
              "cannot open the port (errno "
                  + errno
                  + "); check that it is a serial port and supports the baud rate");
    };
  }

  static PortFailure noNativeLibrary() {
    return new PortFailure(
        "library",
        "cannot load the native library for serial ports; restart with -Djava.io.tmpdir= naming a"
            + " writable folder that is not mounted noexec");
  }

  static PortFailure unplugged() {
    return new PortFailure("unplugged", "the port is gone; check the receiver's cable and power");
  }

  static PortFailure wrongRate(List<Integer> tried) {
    return new PortFailure(
        "baud",
        tried.size() == 1
            ? "bytes arrive but form no frame, so the baud rate "
                + tried.get(0)
                + " is probably wrong; give the receiver's rate, or use baud=auto"
            : "bytes arrive but form no UBX, RTCM3 or NMEA frame at any baud rate of "
                + tried.stream().sorted().toList()
                + "; give the receiver's rate with baud=, and check that it sends 8N1");
  }

  static PortFailure silent() {
    return new PortFailure(
        "silent",
        "the port is open but nothing arrives; check the receiver's power and wiring, and that its"
            + " output is on for this port");
  }

  static PortFailure noData(int seconds, boolean configure) {
    return new PortFailure(
        "no-data",
        "no usable data for "
            + seconds
            + " s; check the antenna, and that the receiver sends RXM-RAWX and RXM-SFRBX or RTCM3"
            + " MSM"
            + (configure ? "" : " (configure=true turns the first two on in a u-blox)"));
  }
}
