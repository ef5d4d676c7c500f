package dev.sigmawatch.source;

import static dev.sigmawatch.testing.ScriptedCaster.CHUNKED;
import static dev.sigmawatch.testing.ScriptedCaster.ICY;
import static dev.sigmawatch.testing.ScriptedCaster.SOURCE_TABLE;
import static dev.sigmawatch.testing.ScriptedCaster.UNAUTHORIZED;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.sigmawatch.source.LinkFailure.Kind;
import dev.sigmawatch.source.NtripReply.SourceTable;
import java.time.Instant;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class NtripReplyTest {
  private static final String DATA = "\u00D3\0\0G\u00EAK\r\n0\r\n\r\n\u00FF";

  private record Result(String stream, @Nullable LinkFailure failure) {}

  private static Result parse(String reply, int pieceBytes) {
    StringBuilder stream = new StringBuilder();
    NtripReply parser =
        new NtripReply(
            "BASE",
            new NtripReply.Stream() {
              @Override
              public void onAccepted() {}

              @Override
              public void onBytes(byte[] bytes, int offset, int length) {
                stream.append(new String(bytes, offset, length, ISO_8859_1));
              }
            },
            Instant::now);
    byte[] bytes = reply.getBytes(ISO_8859_1);
    for (int at = 0; at < bytes.length; at += pieceBytes) {
      parser.feed(bytes, at, Math.min(pieceBytes, bytes.length - at));
    }
    return new Result(stream.toString(), parser.failureSoFar());
  }

  /** The result, which must not depend on how the bytes were cut. */
  private static Result parse(String reply) {
    Result whole = parse(reply, reply.length());
    for (int pieceBytes : new int[] {1, 2, 3, 7}) {
      assertThat(parse(reply, pieceBytes)).isEqualTo(whole);
    }
    return whole;
  }

  static Stream<Arguments> streams() {
    String headers = "Content-Length: 0\r\nConnection: close\r\n\r\n";
    return Stream.of(
        arguments(ICY + DATA, DATA),
        arguments(ICY + headers + DATA, headers + DATA),
        arguments("HTTP/1.0 200 OK\r\n" + headers + DATA, DATA),
        arguments("HTTP/1.1 200\nServer: x\n\n" + DATA, DATA),
        arguments("HTTP/1.1 200 OK\r\n" + DATA, DATA),
        arguments("HTTP/1.0 200 OK\r\nServer: Z\u00FCrich\r\nodd line\r\n" + DATA, DATA),
        arguments("HTTP/1.1 200 OK\r\nab:c\u00D3\0" + DATA, "ab:c\u00D3\0" + DATA),
        arguments("HTTP/1.1 200 OK\r\n$GPGGA,\r\n\r\n" + DATA, "$GPGGA,\r\n\r\n" + DATA),
        arguments("ICY 200 OK" + DATA, DATA),
        arguments(CHUNKED.strip() + "\r\nE\r\n" + DATA + "\r\n", DATA),
        arguments(ICY + "STRANGE", "STRANGE"),
        arguments(CHUNKED + "E\r\n" + DATA + "\r\n00e ;name=x\r\n" + DATA + "\r\n", DATA + DATA),
        arguments("HTTP/1.1 200 OK\r\ntransfer-ENCODING:Chunked\r\n\r\n2\r\nab\r\n", "ab"));
  }

  @ParameterizedTest(name = "reply {index}")
  @MethodSource("streams")
  void everyByteOfAStreamIsPassedOn(String reply, String stream) {
    assertThat(parse(reply)).isEqualTo(new Result(stream, null));
  }

  static Stream<Arguments> failures() {
    return Stream.of(
        arguments(UNAUTHORIZED, Kind.LOGIN, "check user and password"),
        arguments("HTTP/1.0 401 hunter2 is wrong", Kind.LOGIN, "401"),
        arguments("ERROR - Bad Password\r\n", Kind.LOGIN, "401"),
        arguments("HTTP/1.1 403 Forbidden\r\n\r\n", Kind.LOGIN, "banned"),
        arguments("HTTP/1.1 404 Not Found\r\n\r\n", Kind.MOUNTPOINT, "404"),
        arguments(SOURCE_TABLE, Kind.MOUNTPOINT, "check its name"),
        arguments(SOURCE_TABLE.replace("OTHER", "Base"), Kind.MOUNTPOINT, "spells it 'Base'"),
        arguments(
            "HTTP/1.1 200 OK\r\nContent-Type: gnss/sourcetable\r\n\r\n",
            Kind.MOUNTPOINT,
            "source table"),
        arguments(
            "HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\n\r\nSTR;BASE;\r\n",
            Kind.MOUNTPOINT,
            "off line"),
        arguments(CHUNKED + "2\r\nCA\r\n3\r\nS;x\r\n0\r\n\r\n", Kind.MOUNTPOINT, "source table"),
        arguments(
            "HTTP/1.1 200 OK\r\nContent-Type: gnss/sourcetable\r\nSTR;BASE;a:b\r\nENDSOURCETABLE\r\n",
            Kind.MOUNTPOINT,
            "off line"),
        arguments("HTTP/1.1 200 OK\r\nENDSOURCETABLE\r\n", Kind.MOUNTPOINT, "check its name"),
        arguments("HTTP/1.1 200 OK\r\nServer: x\r\n<html>", Kind.REPLY, "web page"),
        arguments("HTTP/1.1 401 No\r\n<html>", Kind.LOGIN, "401"),
        arguments("HTTP/1.1 429 Slow down\r\n\r\n", Kind.BUSY, "too many requests"),
        arguments("HTTP/1.1 200 OK\r\n\r\n<html>", Kind.REPLY, "web page"),
        arguments(
            "HTTP/1.1 302 Found\r\nLocation: https://u:hunter2@b.example/M?hunter2\r\n\r\n",
            Kind.REPLY,
            "https://b.example/M,"),
        arguments("HTTP/1.1 503 Busy\r\n\r\n", Kind.REPLY, "503"),
        arguments(CHUNKED + "0\r\n\r\n", Kind.CLOSED, "ended the stream"),
        arguments(CHUNKED + DATA, Kind.REPLY, "chunked coding is broken"),
        arguments(CHUNKED + "FFFFFFFFFFFFFFFFF\r\n", Kind.REPLY, "chunked coding is broken"),
        arguments(DATA, Kind.REPLY, "use tcp://"),
        arguments("\u0015\u0003\u0003", Kind.REPLY, "ntrips://"),
        arguments("HTTP/1.1 200 OK\r\n" + "A: b\r\n".repeat(3000), Kind.REPLY, "over 16 KiB"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("failures")
  void aRefusalIsExplainedAndYieldsNoData(String reply, Kind kind, String text) {
    Result result = parse(reply);
    assertThat(result.stream()).isEmpty();
    assertThat(result.failure()).extracting(LinkFailure::kind).isEqualTo(kind);
    assertThat(String.valueOf(result.failure())).contains(text).doesNotContain("hunter2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          429 | Retry-After: 120 | 120
          503 | retry-after:90~~ | 90
          403 | Retry-After: 99999999999999999999999~ | 86400
          429 | Retry-After: Mon, 06 Jan 2025 12:10:00 GMT~Date: Mon, 06 Jan 2025 12:00:00 GMT~~ | 601
          429 | Retry-After: Mon, 06 Jan 2025 12:10:00 GMT~~ | 0
          429 | Retry-After: soon~~ | 0
          """)
  void retryAfterIsSecondsOrADate(int status, String fields, long seconds) {
    Result result = parse("HTTP/1.1 " + status + " No\r\n" + fields.replace("~", "\r\n"));
    assertThat(result.failure()).extracting(LinkFailure::retryAfterSeconds).isEqualTo(seconds);
  }

  @Test
  void anEndlessSourceTableIsCutOff() {
    SourceTable table = new SourceTable("BASE");
    assertThat(table.feed(new byte[SourceTable.MAX_BYTES], 0, SourceTable.MAX_BYTES)).isFalse();
    assertThat(table.feed(new byte[1], 0, 1)).isTrue();
  }

  @Test
  void aDamagedReplyGivesOneResultHoweverItIsCut() {
    Random random = new Random(7);
    String[] replies = {
      ICY + DATA, SOURCE_TABLE, UNAUTHORIZED, CHUNKED + "E\r\n" + DATA + "\r\n0\r\n"
    };
    for (int i = 0; i < 1000; i++) {
      StringBuilder reply = new StringBuilder(replies[i % replies.length]);
      reply.setCharAt(random.nextInt(reply.length()), (char) random.nextInt(256));
      assertThat(parse(reply.toString()).stream().length()).isLessThan(reply.length());
    }
  }
}
