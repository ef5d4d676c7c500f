package dev.sigmawatch.source.serial;

import static dev.sigmawatch.source.serial.ScriptedReceiver.PATIENCE;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sigmawatch.clock.HostClock;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.pipeline.UbloxProtocol;
import dev.sigmawatch.source.ByteSource;
import dev.sigmawatch.source.SourceUri;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SerialSourceTest implements ByteSource.Listener {
  private static final byte[] SENTENCE = "$GNGLL,,,,,,V,N*7A\r\n".getBytes(US_ASCII);

  @TempDir Path folder;

  private final List<SerialSource> sources = new ArrayList<>();
  private final ByteArrayOutputStream received = new ByteArrayOutputStream();
  private final List<Notice> failures = new CopyOnWriteArrayList<>();
  private final List<Notice> notices = new CopyOnWriteArrayList<>();
  private final AtomicInteger linksUp = new AtomicInteger();

  @Override
  public void onBytes(byte[] bytes, int offset, int length) {
    received.write(bytes, offset, length);
  }

  @Override
  public void onLinkUp() {
    linksUp.incrementAndGet();
  }

  @Override
  public void onLinkDown(Notice why) {
    failures.add(why);
  }

  @Override
  public void onNotice(Notice notice) {
    notices.add(notice);
  }

  @AfterEach
  void closeSources() {
    sources.forEach(SerialSource::close);
  }

  private Path link() {
    return folder.resolve("usb-u-blox_GNSS_receiver-if00");
  }

  private SerialSource start(Path device, String options) {
    SourceUri.Serial uri = (SourceUri.Serial) SourceUri.parse("serial://" + device + options);
    SerialSource source =
        new SerialSource(uri, new UbloxProtocol(), Runnable::run, false, HostClock.SYSTEM);
    sources.add(source);
    source.start(this);
    return source;
  }

  private String awaitFailure(String key) {
    await().atMost(PATIENCE).until(() -> failures.stream().anyMatch(f -> f.key().equals(key)));
    return failures.stream().filter(f -> f.key().equals(key)).findFirst().orElseThrow().text();
  }

  private void talkUntilUp(ScriptedReceiver receiver, int links) {
    await()
        .atMost(PATIENCE)
        .until(
            () -> {
              receiver.send(SENTENCE);
              return linksUp.get() == links;
            });
  }

  private static byte[] noise(int length) {
    byte[] noise = new byte[length];
    new Random(1).nextBytes(noise);
    return noise;
  }

  @Test
  void waitsForAMissingPortAndFollowsItsLinkThroughAReplug() throws IOException {
    start(link(), "?baud=460800");
    assertThat(awaitFailure("serial-missing")).contains(link().toString(), "no such device");

    try (ScriptedReceiver receiver = new ScriptedReceiver(link())) {
      talkUntilUp(receiver, 1);
      assertThat(receiver.baud()).isEqualTo(460_800);
    }
    assertThat(awaitFailure("serial-unplugged")).contains("cable");

    // The first pseudo-terminal takes the old number, so that the link leads somewhere new.
    try (ScriptedReceiver other = new ScriptedReceiver(folder.resolve("other"));
        ScriptedReceiver receiver = new ScriptedReceiver(link())) {
      talkUntilUp(receiver, 2);
      assertThat(receiver.unreadBytes()).as("written without configure=true").isZero();
      assertThat(other.unreadBytes()).isZero();
    }
  }

  @Test
  void triesAMissingPortEveryTwoSecondsAndNoOtherOfItsName() {
    long startNanos = System.nanoTime();
    start(folder.resolve("null"), "?baud=9600");

    await().atMost(PATIENCE).until(() -> failures.size() >= 2);

    assertThat(Duration.ofNanos(System.nanoTime() - startNanos))
        .isGreaterThan(Duration.ofSeconds(2));
    assertThat(failures).extracting(Notice::key).containsOnly("serial-missing");
  }

  @Test
  void losesNoByteAcrossAPause() throws IOException {
    try (ScriptedReceiver receiver = new ScriptedReceiver(link())) {
      SerialSource source = start(link(), "?baud=115200");
      talkUntilUp(receiver, 1);
      byte[] everyValue = noise(20_000);

      source.pause();
      receiver.send(everyValue);
      await().during(Duration.ofMillis(400)).until(() -> received.size() < everyValue.length);
      source.resume();

      await()
          .atMost(PATIENCE)
          .untilAsserted(() -> assertThat(received.toByteArray()).endsWith(everyValue));
    }
  }

  @Test
  void saysThatAPortIsBusy() throws IOException {
    try (ScriptedReceiver receiver = new ScriptedReceiver(link())) {
      start(link(), "?baud=115200");
      talkUntilUp(receiver, 1);

      start(link(), "?baud=115200");

      assertThat(awaitFailure("serial-busy")).contains("busy", "gpsd");
    }
  }

  @Test
  void saysThatAFileIsNoPort() throws IOException {
    start(Files.write(folder.resolve("recording.ubx"), SENTENCE), "?baud=115200");

    assertThat(awaitFailure("serial-not-a-port")).contains("replay");
  }

  @Test
  void namesTheGroupWhenPermissionIsDenied() {
    // Root, as which tests often run, is never denied.
    assertThat(PortFailure.ofErrno(13)).hasMessageContainingAll("permission denied", "dialout");
  }

  @Test
  void saysThatTheBaudRateIsWrongAndDeliversNoNoise() throws IOException {
    try (ScriptedReceiver receiver = new ScriptedReceiver(link())) {
      start(link(), "?baud=9600");

      await()
          .atMost(PATIENCE)
          .until(
              () -> {
                receiver.send(noise(2000));
                return !failures.isEmpty();
              });

      assertThat(awaitFailure("serial-baud")).contains("9600", "baud=auto");
      assertThat(received.size()).isZero();
    }
  }

  @Test
  void findsTheBaudRateByListeningAlone() throws IOException {
    try (ScriptedReceiver receiver = new ScriptedReceiver(link())) {
      start(link(), "?baud=auto");

      await()
          .atMost(PATIENCE)
          .until(
              () -> {
                receiver.send(receiver.baud() == 460_800 ? SENTENCE : noise(3000));
                return !notices.isEmpty();
              });

      assertThat(notices.get(0).text()).endsWith("baud=460800");
      assertThat(receiver.unreadBytes()).isZero();
    }
  }
}
