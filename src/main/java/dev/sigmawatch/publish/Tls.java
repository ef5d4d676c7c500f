package dev.sigmawatch.publish;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.DecoderException;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslProvider;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import io.netty.util.concurrent.GlobalEventExecutor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/** TLS from PEM files, for the two listeners and for the reference client. */
public final class Tls {
  private static final String[] PROTOCOLS = {"TLSv1.3", "TLSv1.2"};

  private final SslContext context;

  private Tls(SslContextBuilder builder) throws SSLException {
    context = builder.sslProvider(SslProvider.JDK).protocols(PROTOCOLS).build();
  }

  public static Tls forServer(TlsFiles files) {
    try {
      SslContextBuilder builder =
          SslContextBuilder.forServer(read(files.certificate()), read(files.key()));
      if (files.clientCa() != null) {
        trust(builder, files.clientCa()).clientAuth(ClientAuth.REQUIRE);
      }
      Tls tls = new Tls(builder);
      checkKeyMatches(files);
      return tls;
    } catch (IllegalArgumentException | SSLException e) {
      throw unusable(files.certificate(), files.key(), e);
    }
  }

  /**
   * A client, which shows a certificate if it is given one.
   *
   * @param ca null for the system's authorities
   */
  public static Tls forClient(@Nullable Path ca, @Nullable Path certificate, @Nullable Path key) {
    SslContextBuilder builder = SslContextBuilder.forClient();
    if (ca != null) {
      trust(builder, ca);
    }
    try {
      if (certificate != null && key != null) {
        builder.keyManager(read(certificate), read(key));
      }
      return new Tls(builder);
    } catch (IllegalArgumentException | SSLException e) {
      throw unusable(certificate, key, e);
    }
  }

  /** For an accepted connection. Its key exchange runs off the listener's thread. */
  public SslHandler serverHandler(ByteBufAllocator allocator) {
    return context.newHandler(allocator, GlobalEventExecutor.INSTANCE);
  }

  /** Makes the handshake on a client's connected socket, and checks the server's name. */
  public Socket secure(Socket plain, String host) throws IOException {
    SSLSocketFactory factory = ((JdkSslContext) context).context().getSocketFactory();
    SSLSocket socket = (SSLSocket) factory.createSocket(plain, host, plain.getPort(), true);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    socket.startHandshake();
    return socket;
  }

  /**
   * Checks that the key belongs to the certificate, by making a handshake in memory. Otherwise a
   * wrong key would show only when clients fail to connect.
   */
  private static void checkKeyMatches(TlsFiles files) throws SSLException {
    SslContextBuilder serving =
        SslContextBuilder.forServer(read(files.certificate()), read(files.key()));
    // Only the key is checked here, so any certificate is trusted.
    SslContextBuilder trusting =
        SslContextBuilder.forClient()
            .endpointIdentificationAlgorithm(null)
            .trustManager(InsecureTrustManagerFactory.INSTANCE);
    SslHandler clientSide = new Tls(trusting).context.newHandler(ByteBufAllocator.DEFAULT);
    EmbeddedChannel server =
        new EmbeddedChannel(new Tls(serving).context.newHandler(ByteBufAllocator.DEFAULT));
    EmbeddedChannel client = new EmbeddedChannel(clientSide);
    try {
      while (!client.outboundMessages().isEmpty()) {
        relay(client, server);
        relay(server, client);
      }
    } catch (DecoderException e) {
      throw new BadInputException(
          files.key()
              + " does not belong to the first certificate in "
              + files.certificate()
              + ". Give that certificate's key.",
          e);
    } finally {
      client.finishAndReleaseAll();
      server.finishAndReleaseAll();
    }
  }

  private static void relay(EmbeddedChannel from, EmbeddedChannel to) {
    while (!from.outboundMessages().isEmpty()) {
      to.writeInbound(from.outboundMessages().remove());
    }
  }

  private static SslContextBuilder trust(SslContextBuilder builder, Path ca) {
    try {
      return builder.trustManager(read(ca));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(ca + " holds no certificate. Give the CA's PEM file.", e);
    }
  }

  private static InputStream read(Path file) {
    try {
      return new ByteArrayInputStream(Files.readAllBytes(file));
    } catch (IOException e) {
      throw BadInputException.cannot("read", file, e);
    }
  }

  private static BadInputException unusable(
      @Nullable Path certificate, @Nullable Path key, Exception cause) {
    return new BadInputException(
        Text.format(
            "cannot use %s and %s for TLS: %s Give a PEM certificate and an unencrypted PKCS#8 key (openssl pkcs8 -topk8 -nocrypt converts one).",
            String.valueOf(certificate), String.valueOf(key), Text.cause(cause)),
        cause);
  }
}
