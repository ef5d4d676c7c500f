package dev.sigmawatch.fuzz;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.source.LinkFailure;
import dev.sigmawatch.source.NtripReply;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The parser of a caster's reply, which must pass on the same bytes however the reply is split. */
public final class NtripTarget {
  private NtripTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    byte[] whole = streamed(input, input.length);
    byte[] split = streamed(input, 1 + input.length % 7);
    Checked.require(Arrays.equals(whole, split), "any split gives the same stream");
  }

  static byte[] streamed(byte[] input, int readBytes) {
    ByteArrayOutputStream streamed = new ByteArrayOutputStream();
    NtripReply reply =
        new NtripReply(
            "BASE",
            new NtripReply.Stream() {
              private boolean accepted;

              @Override
              public void onAccepted() {
                Checked.require(!accepted, "a reply is accepted once");
                accepted = true;
              }

              @Override
              public void onBytes(byte[] bytes, int offset, int length) {
                Checked.require(accepted, "bytes come only after acceptance");
                streamed.write(bytes, offset, length);
              }
            },
            () -> Instant.EPOCH);
    for (int at = 0; at < input.length; at += readBytes) {
      reply.feed(input, at, Math.min(readBytes, input.length - at));
    }
    LinkFailure failure = reply.failureSoFar();
    Checked.require(
        failure == null || failure.text().equals(Text.printable(failure.text())),
        "a caster cannot put control characters in the log");
    return streamed.toByteArray();
  }

  static List<byte[]> seeds() {
    String table = "STR;BASE2;Town;RTCM 3.2;1074(1);2;GPS\r\nCAS;host;2101\r\nENDSOURCETABLE\r\n";
    return Stream.of(
            "ICY 200 OK\r\n\r\ndata",
            "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4;x=y\r\ndata\r\n1\r\n!\r\n0\r\n",
            "HTTP/1.0 200 OK\r\nContent-Type: gnss/sourcetable\r\n\r\n" + table,
            "HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\n\r\n" + table,
            "SOURCETABLE 200 OK\r\nServer: caster\r\n\r\n" + table,
            "HTTP/1.1 302 Found\r\nLocation: http://user:secret@caster.example:2101/BASE?a\r\n\r\n",
            "HTTP/1.1 401 Unauthorized\r\n\r\n",
            "HTTP/1.1 200 OK\r\n\r\n<html>",
            "ERROR - Bad Password\r\n")
        .map(text -> text.getBytes(StandardCharsets.US_ASCII))
        .toList();
  }
}
