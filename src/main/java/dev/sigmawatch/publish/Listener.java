package dev.sigmawatch.publish;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.NetUtil;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A TCP port with one thread of its own, which serves all of its connections. */
public final class Listener implements AutoCloseable {
  private static final int KEEPALIVE_SECONDS = 10;

  private final String name;
  private final EventLoopGroup group;
  private @Nullable Channel channel;

  /** The name is that of the listener's option and configuration section. */
  public Listener(String name) {
    this.name = name;
    this.group =
        new MultiThreadIoEventLoopGroup(
            1,
            new DefaultThreadFactory(name, true),
            Epoll.isAvailable() ? EpollIoHandler.newFactory() : NioIoHandler.newFactory());
  }

  /**
   * Starts to listen, or closes this listener and throws {@link BadInputException}.
   *
   * @param undeliveredMillis on Linux, a connection is given up when bytes that were sent stay
   *     unacknowledged this long, so that a link that comes back does not deliver stale data
   */
  public void bind(
      InetSocketAddress address, int undeliveredMillis, Consumer<SocketChannel> accepted) {
    ServerBootstrap bootstrap =
        new ServerBootstrap()
            .group(group)
            .childOption(ChannelOption.SO_KEEPALIVE, true)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel connection) {
                    // While it is in the pipeline, the initializer logs every failed write as its
                    // own failure, and a peer that resets at once makes the first write fail.
                    connection.pipeline().remove(this);
                    setUp(connection, accepted);
                  }
                });
    if (Epoll.isAvailable()) {
      bootstrap
          .channel(EpollServerSocketChannel.class)
          .childOption(EpollChannelOption.TCP_USER_TIMEOUT, undeliveredMillis)
          .childOption(EpollChannelOption.TCP_KEEPIDLE, KEEPALIVE_SECONDS)
          .childOption(EpollChannelOption.TCP_KEEPINTVL, KEEPALIVE_SECONDS);
    } else {
      bootstrap.channel(NioServerSocketChannel.class);
    }
    InetSocketAddress resolved =
        address.isUnresolved()
            ? new InetSocketAddress(address.getHostString(), address.getPort())
            : address;
    ChannelFuture bound = bootstrap.bind(resolved).awaitUninterruptibly();
    if (!bound.isSuccess()) {
      close();
      String cause = resolved.isUnresolved() ? "unknown host" : Text.cause(bound.cause());
      throw new BadInputException(
          Text.format(
              "cannot listen on %s: %s. Stop what uses the port, or choose another address with --%s or %s.listen.",
              NetUtil.toSocketAddressString(address),
              // The native transport puts the call and its error number first.
              cause.replaceFirst("^bind\\(.*: ", ""),
              name,
              name),
          bound.cause());
    }
    channel = bound.channel();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // nothing waits on the close
  private static void setUp(SocketChannel connection, Consumer<SocketChannel> accepted) {
    try {
      accepted.accept(connection);
    } catch (ChannelException alreadyReset) {
      // Some systems refuse to set an option on a socket that the peer has reset.
      connection.close();
    }
  }

  /** The listener's thread. */
  public EventLoop loop() {
    return group.next();
  }

  /** The address in use, which tells the port when 0 was asked for. */
  public InetSocketAddress address() {
    return (InetSocketAddress) Objects.requireNonNull(channel).localAddress();
  }

  /** Closes the port and every connection. */
  @Override
  public void close() {
    group.shutdownGracefully(0, 0, TimeUnit.SECONDS).awaitUninterruptibly(250);
  }
}
