package dev.sigmawatch.relay;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.notation.Unicode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** The logins of {@code relay.users_file}. */
final class Users {
  private static final int MAX_FILE_BYTES = 1 << 20;
  private static final String SCHEME = "Basic ";

  /** Of each NAME:PASSWORD. Digests have one length, so a comparison's time tells nothing. */
  private final List<byte[]> digests = new ArrayList<>();

  /** Throws a {@link BadInputException} that never quotes the file. */
  Users(Path file) {
    List<String> lines = read(file).lines().map(String::strip).toList();
    for (int index = 0; index < lines.size(); index++) {
      String line = lines.get(index);
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      if (!line.matches("[^:]+:.+") || line.indexOf(Unicode.UNDECODED) >= 0) {
        throw new BadInputException(
            file + ":" + (index + 1) + ": expected NAME:PASSWORD, in UTF-8");
      }
      digests.add(digest(line.getBytes(StandardCharsets.UTF_8)));
    }
    if (digests.isEmpty()) {
      throw new BadInputException(file + " names no user; write one NAME:PASSWORD on each line");
    }
  }

  private static String read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
      if (bytes.length > MAX_FILE_BYTES) {
        throw new BadInputException(
            file + " is over 1 MiB, which is too large for relay.users_file");
      }
      return Unicode.decode(bytes);
    } catch (IOException e) {
      throw BadInputException.cannot("read relay.users_file", file, e);
    }
  }

  /** Takes the value of a request's Authorization header. */
  boolean admits(String authorization) {
    if (!authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
      return false;
    }
    try {
      byte[] given =
          digest(Base64.getDecoder().decode(authorization.substring(SCHEME.length()).strip()));
      boolean found = false;
      for (byte[] known : digests) {
        found |= MessageDigest.isEqual(known, given);
      }
      return found;
    } catch (IllegalArgumentException notBase64) {
      return false;
    }
  }

  private static byte[] digest(byte[] login) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(login);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java runtime has SHA-256", e);
    }
  }
}
