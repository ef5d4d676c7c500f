package dev.sigmawatch.service;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.RateLimiter;
import dev.sigmawatch.diagnostic.Text;
import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollDomainDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.unix.DomainSocketAddress;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sd_notify protocol. The JDK has no Unix datagram socket, so this uses Netty's epoll
 * transport. That has no native library for 32-bit ARM, where systemd-notify is run instead. The
 * program cannot serve everywhere: it needs NotifyAccess=all, which a user's own unit may lack.
 * Without NOTIFY_SOCKET this class does nothing and loads no native code.
 */
final class Systemd {
  private static final Logger LOG = LoggerFactory.getLogger(Systemd.class);

  private final Consumer<String> sender;

  /** Null when systemd wants no watchdog messages. */
  private final @Nullable RateLimiter watchdog;

  /** The watchdog starts with READY=1, but the thread that feeds it may start sooner. */
  private volatile boolean ready;

  Systemd(Map<String, String> environment, HostClock clock) {
    String socket = environment.getOrDefault("NOTIFY_SOCKET", "");
    sender = socket.isEmpty() ? message -> {} : connect(socket);
    // Half the limit is the least that sd_watchdog_enabled(3) asks for; a third leaves slack.
    String micros = environment.getOrDefault("WATCHDOG_USEC", "");
    long periodNanos = micros.matches("[0-9]{1,15}") ? Long.parseLong(micros) * 1000 / 3 : 0;
    watchdog =
        periodNanos == 0 ? null : RateLimiter.onceEvery(clock, Duration.ofNanos(periodNanos));
  }

  private static Consumer<String> connect(String socket) {
    // A leading @ stands for the NUL that starts an abstract address.
    String path = socket.startsWith("@") ? "\0" + socket.substring(1) : socket;
    try {
      EventLoopGroup loop =
          new MultiThreadIoEventLoopGroup(
              1, new DefaultThreadFactory("systemd", true), EpollIoHandler.newFactory());
      var connecting =
          new Bootstrap()
              .group(loop)
              .channel(EpollDomainDatagramChannel.class)
              .handler(new ChannelInboundHandlerAdapter())
              .connect(new DomainSocketAddress(path));
      connecting.get(5, TimeUnit.SECONDS);
      return message -> send(connecting.channel(), message);
    } catch (ExecutionException | TimeoutException | RuntimeException | LinkageError e) {
      LOG.info(
          "systemd is notified through systemd-notify, for which the unit needs NotifyAccess=all, as"
              + " its socket cannot be used directly: {}",
          Text.cause(e.getCause() == null ? e : e.getCause()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return new NotifyProgram();
  }

  void ready() {
    sender.accept("READY=1");
    ready = true;
  }

  void stopping() {
    sender.accept("STOPPING=1");
  }

  /** Tells the watchdog that the processing threads are alive. Call it often, from one thread. */
  void alive() {
    if (ready && watchdog != null && watchdog.tryAcquire()) {
      sender.accept("WATCHDOG=1");
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // systemd acts on the absence of a message.
  private static void send(Channel channel, String message) {
    if (channel.isWritable()) {
      channel.writeAndFlush(Unpooled.copiedBuffer(message, StandardCharsets.US_ASCII));
    }
  }

  /**
   * Sends messages to systemd by running systemd-notify, which needs no native library of ours. The
   * message then comes from a child process, so the unit needs NotifyAccess=all.
   */
  private static final class NotifyProgram implements Consumer<String> {
    private static final Logger LOG = LoggerFactory.getLogger(NotifyProgram.class);

    /** The program itself waits up to 5 s for systemd to take the message. */
    private static final int TIMEOUT_SECONDS = 6;

    /** The queue is short, so that no old WATCHDOG=1 is sent for a daemon that has since hung. */
    private final Executor sender =
        new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(2),
            new DefaultThreadFactory("systemd-notify", true),
            new ThreadPoolExecutor.DiscardPolicy());

    private boolean failureLogged;

    /** Returns at once. */
    @Override
    public void accept(String message) {
      sender.execute(() -> run(message));
    }

    private void run(String message) {
      try {
        Process program =
            new ProcessBuilder("systemd-notify", message)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        if (!program.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
          program.destroyForcibly();
          logFirstFailure("it did not finish");
        } else if (program.exitValue() != 0) {
          logFirstFailure("its exit status is " + program.exitValue());
        }
      } catch (IOException e) {
        logFirstFailure(Text.cause(e));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }

    private void logFirstFailure(String cause) {
      if (!failureLogged) {
        failureLogged = true;
        LOG.error(
            "cannot notify systemd with systemd-notify: {}. It will restart the daemon.", cause);
      }
    }
  }
}
