package dev.sigmawatch.publish;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A listener's PEM files.
 *
 * @param key unencrypted PKCS#8
 * @param clientCa when given, every client must show a certificate that it issued
 */
public record TlsFiles(Path certificate, Path key, @Nullable Path clientCa) {}
