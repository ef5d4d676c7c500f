package dev.sigmawatch.publish;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.nio.file.Path;

/** Certificates made by openssl. */
public final class Certificates {
  private Certificates() {}

  /** A self-signed certificate for 127.0.0.1, which is therefore its own authority. */
  public static TlsFiles selfSigned(Path folder, String name) {
    TlsFiles files =
        new TlsFiles(folder.resolve(name + ".pem"), folder.resolve(name + ".key"), null);
    Outcome made =
        Outcome.ofProgram(
            Needs.program("openssl"),
            "req",
            "-x509",
            "-nodes",
            "-newkey",
            "ec",
            "-pkeyopt",
            "ec_paramgen_curve:P-256",
            "-subj",
            "/CN=" + name,
            "-addext",
            "subjectAltName=IP:127.0.0.1",
            "-out",
            files.certificate(),
            "-keyout",
            files.key());
    assertThat(made.status()).as(made.err()).isZero();
    return files;
  }
}
