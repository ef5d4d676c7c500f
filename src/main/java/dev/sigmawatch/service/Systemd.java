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
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The sd_notify protocol. The JDK has no Unix datagram socket, so this uses Netty's epoll
 * transport. Without NOTIFY_SOCKET it does nothing and loads no native code.
 */
final class Systemd {
  private static final Logger LOG = LoggerFactory.getLogger(Systemd.class);

  private final @Nullable Channel channel;

  /** Null when systemd wants no watchdog messages. */
  private final @Nullable RateLimiter watchdog;

  Systemd(Map<String, String> environment, HostClock clock) {
    String socket = environment.getOrDefault("NOTIFY_SOCKET", "");
    channel = socket.isEmpty() ? null : connect(socket);
    // Half the limit is the least that sd_watchdog_enabled(3) asks for; a third leaves slack.
    String micros = environment.getOrDefault("WATCHDOG_USEC", "");
    long periodNanos = micros.matches("[0-9]{1,15}") ? Long.parseLong(micros) * 1000 / 3 : 0;
    watchdog =
        periodNanos == 0 ? null : RateLimiter.onceEvery(clock, Duration.ofNanos(periodNanos));
  }

  private static @Nullable Channel connect(String socket) {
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
      return connecting.channel();
    } catch (ExecutionException | TimeoutException | RuntimeException | LinkageError e) {
      LOG.error(
          "cannot notify systemd at {}: {}. It will take the start as failed. If the temporary"
              + " folder is mounted noexec, name another with -Dio.netty.native.workdir.",
          socket,
          Text.cause(e.getCause() == null ? e : e.getCause()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return null;
  }

  void ready() {
    send("READY=1");
  }

  void stopping() {
    send("STOPPING=1");
  }

  /** Vouches for the processing threads. To be called often, by one thread. */
  void alive() {
    if (watchdog != null && watchdog.tryAcquire()) {
      send("WATCHDOG=1");
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // systemd acts on the absence of a message.
  private void send(String message) {
    if (channel != null && channel.isWritable()) {

      channel.writeAndFlush(Unpooled.copiedBuffer(message, StandardCharsets.US_ASCII));
    }
  }
}
