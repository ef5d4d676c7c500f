package dev.sigmawatch.publish.guidance;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.clock.RateLimiter;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.publish.guidance.ClientQueue.OutgoingLine;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.unix.Errors;
import io.netty.handler.codec.TooLongFrameException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Handles the events of one guidance connection: requests, writability and failures. */
@SuppressWarnings("FutureReturnValueIgnored")
final class ClientHandler extends SimpleChannelInboundHandler<ByteBuf> {
  /** Requests are handled on the thread that sends statuses, so their rate is limited. */
  private static final int MAX_REQUESTS_PER_SECOND = 20;

  /** Linux's ETIMEDOUT, which the native transport negates. */
  private static final int TIMED_OUT = -110;

  private final ConnectedClients clients;
  private final HostClock clock;
  private final RateLimiter requestLimiter;
  private @Nullable ClientQueue client;

  ClientHandler(ConnectedClients clients, HostClock clock) {
    this.clients = clients;
    this.clock = clock;
    requestLimiter = RateLimiter.perSecond(clock, MAX_REQUESTS_PER_SECOND);
  }

  /** Starts the stream, once the connection is allowed and secured. */
  void join(SocketChannel channel) {
    ClientQueue joined = clients.join(channel);
    client = joined;
    channel.closeFuture().addListener(unused -> clients.leave(joined));
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf line) {
    if (client == null || !context.channel().isActive()) {
      return;
    }
    if (!requestLimiter.tryAcquire()) {
      clients.drop(client, "it sent over " + MAX_REQUESTS_PER_SECOND + " lines in a second");
      return;
    }
    String request = line.toString(StandardCharsets.UTF_8);
    if (request.isBlank()) {
      return;
    }
    Subscription subscription = Subscription.parse(request);
    if (subscription == null) {
      answerError(client, Subscription.FORM);
      return;
    }
    List<String> unknown = clients.subscribe(client, subscription);
    if (!unknown.isEmpty()) {
      String name = unknown.get(0);
      answerError(client, "no station " + name.substring(0, Math.min(name.length(), 64)));
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (client != null && context.channel().isWritable()) {
      client.send();
      if (clients.wantsPause()) {
        clients.checkClients();
      }
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (!(event instanceof ChannelInputShutdownEvent)) {
      return;
    }
    if (client == null) {
      context.close();
    } else {
      // It may go on reading, as nc does after piping a request.
      client.markInputEnded();
      clients.checkClients();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (client != null && cause instanceof TooLongFrameException) {
      clients.drop(client, "its request was too long");
    } else if (client != null
        && cause instanceof Errors.NativeIoException failure
        && failure.expectedErr() == TIMED_OUT) {
      clients.drop(client, "it took nothing for " + ConnectedClients.MAX_WAIT_MILLIS / 1000 + " s");
    } else {
      context.close();
    }
  }

  private void answerError(ClientQueue client, String text) {
    OutgoingLine line = new OutgoingLine.Fixed(GuidanceMessages.error(Text.printable(text)));
    client.offer(new ClientQueue.QueuedLine(null, line, clock.nanos()));
    client.send();
  }

  /**
   * A client's request.
   *
   * @param satellites whether its statuses hold their lists of satellites
   */
  record Subscription(List<String> stations, boolean satellites) {
    static final String FORM =
        "the only request is {\"subscribe\":[\"STATION\",...]}, with or without \"satellites\":false";

    /** Null for a line that is no such request. Unknown members are ignored. */
    static @Nullable Subscription parse(String line) {
      try (JsonParser json = new JsonFactory().createParser(line)) {
        List<String> names = null;
        boolean satellites = true;
        json.nextToken();
        while (json.nextToken() == JsonToken.FIELD_NAME) {
          if (json.nextToken() == JsonToken.START_ARRAY && json.currentName().equals("subscribe")) {
            names = new ArrayList<>();
            while (json.nextToken() == JsonToken.VALUE_STRING) {
              names.add(json.getText());
            }
            if (json.currentToken() != JsonToken.END_ARRAY) {
              return null;
            }
          } else if (json.currentName().equals("satellites")) {
            satellites = json.getBooleanValue();
          } else {
            json.skipChildren();
          }
        }
        return names == null ? null : new Subscription(names, satellites);
      } catch (IOException e) {
        return null;
      }
    }
  }
}
