package dev.sigmawatch.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import io.netty.bootstrap.Bootstrap;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollDomainDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.unix.DomainDatagramPacket;
import io.netty.channel.unix.DomainSocketAddress;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NotifyProgramIT {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  @Test
  void systemdHearsFromAMachineForWhichNettyHasNoLibrary(@TempDir Path folder) throws IOException {
    Needs.program("systemd-notify");
    Path socket = folder.resolve("notify");
    Path log = folder.resolve("log");
    List<String> command =
        Outcome.jarCommand(
            "demo", "--guidance", 0, "--http", 0, "--state-dir", folder.resolve("s"));
    command.add(1, "-Dos.arch=arm");
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("NOTIFY_SOCKET", socket.toString());
    builder.environment().put("WATCHDOG_USEC", "1500000");
    StringBuffer heard = new StringBuffer();
    // Not socat: it keeps the pipe whose closing tells systemd-notify that its message was taken.
    EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());
    try {
      new Bootstrap()
          .group(loop)
          .channel(EpollDomainDatagramChannel.class)
          .handler(
              new SimpleChannelInboundHandler<DomainDatagramPacket>() {
                @Override
                protected void channelRead0(
                    ChannelHandlerContext unused, DomainDatagramPacket got) {
                  heard.append(got.content().toString(StandardCharsets.US_ASCII));
                }
              })
          .bind(new DomainSocketAddress(socket.toString()))
          .syncUninterruptibly();
      Process daemon = builder.redirectOutput(log.toFile()).start();
      try {
        await()
            .atMost(PATIENCE)
            .until(() -> heard.toString().matches("READY=1(.*WATCHDOG=1){2}.*"));
      } finally {
        daemon.destroyForcibly().onExit().join();
      }
    } finally {
      loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
    }
    assertThat(Files.readString(log)).contains("through systemd-notify").doesNotContain("ERROR");
    assertThat(Path.of("systemd", "sigmawatch.service")).content().contains("\nNotifyAccess=all\n");
  }
}
