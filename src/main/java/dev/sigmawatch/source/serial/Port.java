package dev.sigmawatch.source.serial;

import com.fazecast.jSerialComm.SerialPort;
import com.fazecast.jSerialComm.SerialPortInvalidPortException;
import dev.sigmawatch.clock.HostClock;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** An open serial port, 8N1 without flow control, for one thread. */
final class Port implements AutoCloseable {
  private static final int TIMEOUT_MILLIS = 200;
  private static final long SHORTEST_EMPTY_READ_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** Enough for a request of 22 bytes at 4800 baud, twice over. */
  private static final long LAST_WRITE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Path name;
  private final Path device;
  private final SerialPort port;

  private Port(Path name, Path device, SerialPort port) {
    this.name = name;
    this.device = device;
    this.port = port;
    NativeLibrary.OPEN_PORTS.register();
  }

  /** Resolves symbolic links at each call, since a replugged receiver may get another device. */
  static Port open(Path name, int baud) throws PortFailure {
    Path device = resolve(name);
    NativeLibrary.load();
    SerialPort port;
    try {
      port = SerialPort.getCommPort(device.toString());
    } catch (SerialPortInvalidPortException e) {
      throw PortFailure.missing();
    }
    // Otherwise the library turns off an RS-485 mode that the device tree or udev has set.
    port.disableRs485ModeControl();
    port.setComPortParameters(baud, 8, SerialPort.ONE_STOP_BIT, SerialPort.NO_PARITY);
    port.setComPortTimeouts(SerialPort.TIMEOUT_READ_SEMI_BLOCKING, TIMEOUT_MILLIS, 0);
    if (!port.openPort()) {
      int errno = port.getLastErrorCode();
      throw device.toFile().exists() ? PortFailure.ofErrno(errno) : PortFailure.missing();
    }
    return new Port(name, device, port);
  }

  /** Given a missing path, the library would open the device of the same name under /dev. */
  private static Path resolve(Path name) throws PortFailure {
    try {
      return name.toRealPath();
    } catch (AccessDeniedException e) {
      throw PortFailure.denied();
    } catch (IOException e) {
      throw PortFailure.missing();
    }
  }

  /** Whether it is a CDC-ACM device, as a receiver's own USB port is. */
  boolean isUsb() {
    return String.valueOf(device.getFileName()).startsWith("ttyACM");
  }

  /** Also drops what was received at the old rate. */
  void setBaud(int baud) {
    port.setBaudRate(baud);
    port.flushIOBuffers();
  }

  /** Waits up to 200 ms for bytes, and returns how many were read. */
  int read(byte[] buffer, HostClock clock) throws PortFailure {
    long startNanos = clock.nanos();
    int length = port.readBytes(buffer, buffer.length);
    if (length > 0) {
      return length;
    }
    // Not every driver reports a hang-up: some only return nothing, at once and for ever.
    if (length < 0 || !stillLeadsToDevice()) {
      throw PortFailure.unplugged();
    }
    LockSupport.parkNanos(startNanos + SHORTEST_EMPTY_READ_NANOS - clock.nanos());
    return 0;
  }

  private boolean stillLeadsToDevice() {
    try {
      return name.toRealPath().equals(device);
    } catch (IOException e) {
      return false;
    }
  }

  /** Ignores errors: a failed write shows later as a missing reply or a failed read. */
  void write(byte[] bytes) {
    if (bytes.length > 0) {
      port.writeBytes(bytes, bytes.length);
    }
  }

  /** Writes and waits until it is sent, because closing or a new rate drops what is queued. */
  void writeLast(byte[] bytes) {
    if (bytes.length > 0) {
      write(bytes);
      boolean interrupted = Thread.interrupted();
      try {
        TimeUnit.NANOSECONDS.sleep(LAST_WRITE_NANOS);
      } catch (InterruptedException e) {
        interrupted = true;
      }
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public void close() {
    try {
      port.closePort();
    } finally {
      NativeLibrary.OPEN_PORTS.arriveAndDeregister();
    }
  }
}
