package dev.sigmawatch.publish.web;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * Checks an Authorization header. Programs send the token as a bearer token. A browser cannot add
 * that header when it opens a page, so the token also counts as the password of any Basic user.
 */
final class TokenCheck {
  private final byte @Nullable [] expected;

  /** With a null token, every request is accepted. */
  TokenCheck(@Nullable String token) {
    expected = token == null ? null : token.getBytes(StandardCharsets.UTF_8);
  }

  boolean accepts(@Nullable String header) {
    // The time that isEqual takes depends only on the length of its first argument.
    return expected == null || (header != null && MessageDigest.isEqual(offered(header), expected));
  }

  private static byte @Nullable [] offered(String header) {
    int space = header.indexOf(' ');
    String scheme = header.substring(0, Math.max(space, 0));
    String credentials = header.substring(space + 1).strip();
    if (scheme.equalsIgnoreCase("Bearer")) {
      // Netty reads each byte of a header as one character.
      return credentials.getBytes(StandardCharsets.ISO_8859_1);
    }
    if (!scheme.equalsIgnoreCase("Basic")) {
      return null;
    }
    try {
      byte[] pair = Base64.getDecoder().decode(credentials);
      int colon = new String(pair, StandardCharsets.ISO_8859_1).indexOf(':');
      return colon < 0 ? null : Arrays.copyOfRange(pair, colon + 1, pair.length);
    } catch (IllegalArgumentException notBase64) {
      return null;
    }
  }
}
