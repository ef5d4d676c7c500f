package dev.sigmawatch.source.serial;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.publish.Listener;
import dev.sigmawatch.source.ByteSource;
import dev.sigmawatch.source.SilenceWatch;
import dev.sigmawatch.source.SourceUri;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A receiver on a serial port, read by a thread of its own because reading and closing block. The
 * link counts as up once a valid frame has confirmed the baud rate. Nothing is written to the port
 * unless the URI says configure=true.
 */
public final class SerialSource implements ByteSource {
  private static final long SECOND_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final int RETRY_MILLIS = 2000;
  private static final int PAUSE_MILLIS = 5;
  private static final int READ_BYTES = 4096;

  /** The operator is warned if a new connection gives no valid data for this long. */
  private static final int NO_DATA_WARNING_SECONDS = 10;

  /** After this much silence the baud rate cannot be detected, so set-up starts without it. */
  private static final int SETUP_AFTER_SILENCE_SECONDS = 3;

  private final SourceUri.Serial uri;
  private final ReceiverProtocol protocol;
  private final Executor loop;
  private final HostClock clock;
  private final boolean orbitsOnly;
  private final RateSearch search;
  private final Thread reader;
  private final AtomicBoolean validData = new AtomicBoolean();
  private final Semaphore delivered = new Semaphore(0);
  private volatile Listener listener = (bytes, offset, length) -> {};
  private volatile boolean paused;
  private volatile boolean closed;

  /**
   * Opens nothing yet.
   *
   * @param loop runs every call of the listener
   * @param orbitsOnly the stream is read for its orbits, and so may be quiet for minutes
   * @param clock times every wait and timeout
   */
  public SerialSource(
      SourceUri.Serial uri,
      ReceiverProtocol protocol,
      Executor loop,
      boolean orbitsOnly,
      HostClock clock) {
    this.clock = clock;
    this.uri = uri;
    this.protocol = protocol;
    this.loop = loop;
    this.orbitsOnly = orbitsOnly;
    this.search = new RateSearch(uri.baud(), protocol);
    this.reader = new Thread(this::readUntilClosed, "serial-" + uri.device().getFileName());
  }

  @Override
  public void start(Listener newListener) {
    listener = newListener;
    reader.setDaemon(true);
    reader.start();
  }

  @Override
  public void markValidData() {
    validData.set(true);
  }

  @Override
  public void pause() {
    paused = true;
  }

  @Override
  public void resume() {
    paused = false;
  }

  @Override
  public void close() {
    closed = true;
    reader.interrupt();
  }

  private boolean isRunning() {
    return !closed && !NativeLibrary.isStopping();
  }

  private void readUntilClosed() {
    try {
      while (isRunning()) {
        try (Port port = Port.open(uri.device(), search.baud());
            Connection connection = new Connection(port)) {
          connection.read();
        } catch (PortFailure failure) {
          Notice why =
              named(Notice.warning(failure.key, failure.getMessage() + "; next try in 2 s"));
          runOnLoop(() -> listener.onLinkDown(why));
          Thread.sleep(RETRY_MILLIS);
        }
      }
    } catch (InterruptedException | RejectedExecutionException stopped) {
      closed = true;
    }
  }

  private Notice named(Notice notice) {
    return new Notice(notice.warning(), notice.key(), uri + ": " + notice.text());
  }

  private void report(Notice notice) {
    runOnLoop(() -> listener.onNotice(named(notice)));
  }

  private void runOnLoop(Runnable call) {
    loop.execute(
        () -> {
          if (isRunning()) {
            call.run();
          }
        });
  }

  /** Waits until the listener has taken the bytes, so that nothing queues up behind a busy loop. */
  private void deliver(byte[] bytes, int length) throws InterruptedException {
    runOnLoop(
        () -> {
          try {
            listener.onBytes(bytes, 0, length);
          } finally {
            delivered.release();
          }
        });
    delivered.acquire();
  }

  /** Reads one opened port until it fails. */
  private final class Connection implements AutoCloseable {
    private final Port port;
    private final SilenceWatch silence = new SilenceWatch(orbitsOnly);
    private ReceiverProtocol.@Nullable Setup setup;
    private boolean up;
    private boolean anyBytes;
    private boolean anyValidData;
    private int seconds;

    Connection(Port port) {
      this.port = port;
    }

    void read() throws PortFailure, InterruptedException {
      search.restart();
      validData.set(false);
      byte[] buffer = new byte[READ_BYTES];
      long lastTickNanos = clock.nanos();
      while (isRunning()) {
        if (paused) {
          Thread.sleep(PAUSE_MILLIS);
          continue;
        }
        int length = port.read(buffer, clock);
        long nowNanos = clock.nanos();
        if (length > 0 && up) {
          deliver(buffer, length);
        } else if (length > 0) {
          listenForRate(buffer, length, nowNanos);
        }
        if (uri.configure()) {
          configure(buffer, length, nowNanos);
        }
        if (nowNanos - lastTickNanos >= SECOND_NANOS) {
          // Time spent paused or stalled counts as one second at most.
          lastTickNanos = Math.max(lastTickNanos + SECOND_NANOS, nowNanos - SECOND_NANOS / 2);
          tick();
        }
      }
    }

    private void listenForRate(byte[] bytes, int length, long nowNanos)
        throws PortFailure, InterruptedException {
      anyBytes = true;
      int baud = search.baud();
      byte[] received = search.listen(bytes, length, nowNanos);
      if (received != null) {
        up = true;
        if (seconds >= NO_DATA_WARNING_SECONDS) {
          // A receiver that was still switched off has missed the set-up.
          abandonSetup();
        }
        runOnLoop(listener::onLinkUp);
        if (uri.baud() == null) {
          report(Notice.info("serial-rate", "frames arrive at baud=" + baud));
        }
        deliver(received, received.length);
      } else if (search.baud() != baud) {
        abandonSetup();
        port.setBaud(search.baud());
      }
    }

    /**
     * Runs the set-up, but only once the baud rate is known or the port has stayed silent. Bytes at
     * a wrong rate cause framing errors, which make a receiver disable its input.
     */
    private void configure(byte[] bytes, int length, long nowNanos) {
      boolean silent = !anyBytes && seconds >= SETUP_AFTER_SILENCE_SECONDS;
      if (setup == null && (up || silent || uri.baud() != null)) {
        setup = protocol.newSetup(port.isUsb(), SerialSource.this::report);
      }
      if (setup != null) {
        port.write(setup.advance(bytes, length, nowNanos));
      }
    }

    private void abandonSetup() {
      if (setup != null) {
        port.writeLast(setup.abandon());
        setup = null;
      }
    }

    @Override
    public void close() {
      abandonSetup();
    }

    private void tick() throws PortFailure {
      boolean valid = validData.getAndSet(false);
      anyValidData |= valid;
      if (silence.tick(valid)) {
        PortFailure failure = noDataFailure(silence.limitSeconds());
        if (!up) {
          search.skip();
        }
        throw failure;
      }
      boolean searching = !up && anyBytes && uri.baud() == null;
      if (++seconds == NO_DATA_WARNING_SECONDS && !anyValidData && !orbitsOnly && !searching) {
        PortFailure hint = noDataFailure(seconds);
        report(Notice.warning(hint.key, String.valueOf(hint.getMessage())));
      }
    }

    private PortFailure noDataFailure(int silentSeconds) {
      return up ? PortFailure.noData(silentSeconds, uri.configure()) : search.diagnosis();
    }
  }

  /**
   * Tries one baud rate after another until a valid frame arrives. It is kept across reconnections,
   * so the last rate that worked is tried first.
   */
  private static final class RateSearch {
    /** The rates of u-blox receivers, the defaults and the usual choices first. */
    private static final List<Integer> USUAL_RATES =
        List.of(38_400, 115_200, 460_800, 230_400, 9_600, 921_600, 57_600, 19_200, 4_800);

    /** Room for the end of one large frame and the whole of the next. */
    private static final int ENOUGH_BYTES = 12_288;

    /** Only seconds with bytes count, as a receiver may send one burst in half a minute. */
    private static final int ENOUGH_SECONDS = 3;

    private final List<Integer> rates;
    private final ReceiverProtocol protocol;
    private int current;
    private int ruledOut;
    private byte[] received = {};
    private int secondsWithBytes;
    private long secondStartNanos;

    /** If {@code baud} is given, only that rate is tried. */
    RateSearch(@Nullable Integer baud, ReceiverProtocol protocol) {
      this.rates = baud == null ? USUAL_RATES : List.of(baud);
      this.protocol = protocol;
    }

    int baud() {
      return rates.get(current);
    }

    /** Starts over on a newly opened port. */
    void restart() {
      ruledOut = 0;
      clearReceived();
    }

    /** Moves on to the next rate. */
    void skip() {
      current = (current + 1) % rates.size();
      clearReceived();
    }

    private void clearReceived() {
      received = new byte[0];
      secondsWithBytes = 0;
    }

    /**
     * Takes bytes that were read at {@link #baud}, which may have changed when this returns.
     *
     * @return all bytes received at this rate once they hold a valid frame, else null
     * @throws PortFailure when every rate has been ruled out
     */
    byte @Nullable [] listen(byte[] bytes, int length, long nowNanos) throws PortFailure {
      received = Arrays.copyOf(received, received.length + length);
      System.arraycopy(bytes, 0, received, received.length - length, length);
      if (protocol.holdsFrame(received, received.length)) {
        return received;
      }
      if (secondsWithBytes == 0 || nowNanos - secondStartNanos >= TimeUnit.SECONDS.toNanos(1)) {
        secondsWithBytes++;
        secondStartNanos = nowNanos;
      }
      if (secondsWithBytes >= ENOUGH_SECONDS || received.length >= ENOUGH_BYTES) {
        skip();
        if (++ruledOut == rates.size()) {
          throw PortFailure.wrongRate(rates);
        }
      }
      return null;
    }

    /** Why no frame has arrived so far. */
    PortFailure diagnosis() {
      return received.length == 0 && ruledOut == 0
          ? PortFailure.silent()
          : PortFailure.wrongRate(rates);
    }
  }
}
