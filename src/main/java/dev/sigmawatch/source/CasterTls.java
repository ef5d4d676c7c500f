package dev.sigmawatch.source;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.source.LinkFailure.Kind;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** The client side of TLS. The caster's certificate and host name are always verified. */
final class CasterTls {
  private CasterTls() {}

  /** Trusts the authorities in the file, or without one those of the Java runtime. */
  static SslContext context(@Nullable Path caFile) {
    SslContextBuilder builder =
        SslContextBuilder.forClient()
            .sslProvider(SslProvider.JDK)
            .endpointIdentificationAlgorithm("HTTPS");
    if (caFile != null) {
      try (InputStream in = Files.newInputStream(caFile)) {
        builder.trustManager(in);
      } catch (IOException e) {
        throw BadInputException.cannot("read the ca_file", caFile, e);
      } catch (IllegalArgumentException e) {
        throw new BadInputException(
            "the ca_file " + caFile + " holds no certificate in PEM form", e);
      }
    }
    try {
      return builder.build();
    } catch (SSLException e) {
      throw new BadInputException("cannot set up TLS: " + Text.cause(e), e);
    }
  }

  static LinkFailure explain(Throwable failure) {
    boolean certificate = false;
    Throwable root = failure;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      certificate |= cause instanceof CertificateException;
      root = cause;
    }
    if (certificate) {
      return new LinkFailure(
          Kind.TLS,
          "the caster's certificate is not trusted ("
              + Text.cause(root)
              + "); check the host name and this machine's clock, or give the issuer as ca_file");
    }
    // The message of NotSslRecordException is a dump of whatever the peer sent.
    boolean plain = root instanceof NotSslRecordException || root instanceof ClosedChannelException;
    return new LinkFailure(
        Kind.TLS,
        "the TLS handshake failed"
            + (plain ? "" : " (" + Text.cause(root) + ")")
            + "; if the port does not speak TLS, use ntrip://");
  }
}
