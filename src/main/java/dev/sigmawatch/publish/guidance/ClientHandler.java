package dev.sigmawatch.publish.guidance;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.sigmawatch.diagnostic.Text;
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

/** What happens on one guidance connection: requests, room to write, failure. */
@SuppressWarnings("FutureReturnValueIgnored")
final class ClientHandler extends SimpleChannelInboundHandler<ByteBuf> {
  /** Requests are handled on the thread that sends statuses, so they are rationed. */
  private static final int MAX_REQUESTS_PER_SECOND = 20;

  /** Linux's ETIMEDOUT, which the native transport negates. */
  private static final int TIMED_OUT = -110;

  private final Audience audience;
  private @Nullable Client client;
  private long secondStartNanos = System.nanoTime();
  private int requestsThisSecond;

  ClientHandler(Audience audience) {
    this.audience = audience;
  }

  /** Starts the stream, once the connection is allowed and secured. */
  void join(SocketChannel channel) {
    Client joined = audience.join(channel);
    client = joined;
    channel.closeFuture().addListener(unused -> audience.leave(joined));
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf line) {
    if (client == null || !context.channel().isActive()) {
      return;
    }
    if (tooManyRequests()) {
      audience.drop(client, "it sent over " + MAX_REQUESTS_PER_SECOND + " lines in a second");
      return;
    }
    String request = line.toString(StandardCharsets.UTF_8);
    if (request.isBlank()) {
      return;
    }
    List<String> names = subscription(request);
    if (names == null) {
      answerError(client, "the only request is {\"subscribe\":[\"STATION\",...]}");
      return;
    }
    List<String> unknown = audience.subscribe(client, names);
    if (!unknown.isEmpty()) {
      String name = unknown.get(0);
      answerError(client, "no station " + name.substring(0, Math.min(name.length(), 64)));
    }
  }

  @Override
  public void channelWritabilityChanged(ChannelHandlerContext context) {
    if (client != null && context.channel().isWritable()) {
      client.send();
      if (audience.wantsPause()) {
        audience.review();
      }
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    // A client may close its own direction and go on reading, as nc does after piping a request.
    if (event instanceof ChannelInputShutdownEvent && client == null) {
      context.close();
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (client != null && cause instanceof TooLongFrameException) {
      audience.drop(client, "its request was too long");
    } else if (client != null
        && cause instanceof Errors.NativeIoException failure
        && failure.expectedErr() == TIMED_OUT) {
      audience.drop(client, "it took nothing for " + Audience.MAX_WAIT_MILLIS / 1000 + " s");
    } else {
      context.close();
    }
  }

  private boolean tooManyRequests() {
    long now = System.nanoTime();
    if (now - secondStartNanos > 1_000_000_000) {
      secondStartNanos = now;
      requestsThisSecond = 0;
    }
    return ++requestsThisSecond > MAX_REQUESTS_PER_SECOND;
  }

  private static void answerError(Client client, String text) {
    Outgoing line = new Outgoing.Fixed(GuidanceMessages.error(Text.printable(text)));
    client.offer(new Client.Waiting(null, line, System.nanoTime()));
    client.send();
  }

  /** The names in a subscribe request; null for any other line. Unknown members are ignored. */
  private static @Nullable List<String> subscription(String request) {
    try (JsonParser json = new JsonFactory().createParser(request)) {
      List<String> names = null;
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
        } else {
          json.skipChildren();
        }
      }
      return names;
    } catch (IOException e) {
      return null;
    }
  }
}
