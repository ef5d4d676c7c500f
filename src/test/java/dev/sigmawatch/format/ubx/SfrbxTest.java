package dev.sigmawatch.format.ubx;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.format.Decoded;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.KeplerEphemeris;
import dev.sigmawatch.orbit.SignalStatus;
import dev.sigmawatch.testing.Collected;
import dev.sigmawatch.testing.Convbin;
import dev.sigmawatch.testing.Needs;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Real orbits of all five systems, written again and then read whole, mixed and damaged. */
class SfrbxTest {
  private final UbxEncoder encoder = new UbxEncoder();
  private List<Ephemeris> orbits;
  private Epoch epoch;

  @BeforeEach
  void readRealOrbits() throws IOException {
    Collected real = UbxBytes.recording("20230919-114418.ubx");
    orbits =
        real.ephemerides.stream()
            .filter(orbit -> encoder.ephemeris(orbit, orbit.referenceTime()).length > 0)
            .distinct()
            .toList();
    epoch = real.epochs.get(0);
  }

  private Ephemeris first(Constellation system) {
    return orbits.stream().filter(o -> o.satellite().constellation() == system).findFirst().get();
  }

  private List<byte[]> pages(Ephemeris orbit, GpsTime now) {
    byte[] frames = encoder.ephemeris(orbit, now);
    int length = frames[4] + 8;
    List<byte[]> pages = new ArrayList<>();
    for (int at = 0; at < frames.length; at += length) {
      pages.add(Arrays.copyOfRange(frames, at, at + length));
    }
    return pages;
  }

  private byte[] epochAt(GpsTime time) {
    return encoder.epoch(new Epoch(time, epoch.satellites(), false, epoch.smoothing()));
  }

  private List<Ephemeris> decode(GpsTime now, List<byte[]> pages) {
    List<byte[]> parts = new ArrayList<>(List.of(epochAt(now)));
    parts.addAll(pages);
    return UbxBytes.decode(parts.toArray(byte[][]::new)).ephemerides;
  }

  private static KeplerEphemeris changed(
      KeplerEphemeris orbit, GpsTime toe, int issue, int health) {
    KeplerEphemeris.Clock clock = new KeplerEphemeris.Clock(toe, 0, 0, 0);
    return new KeplerEphemeris(
        orbit.satellite(),
        toe,
        issue,
        health,
        orbit.elements(),
        orbit.harmonics(),
        clock,
        orbit.signals());
  }

  @Test
  void convbinAndTheDecoderReadWhatTheEncoderWrites(@TempDir Path folder) throws IOException {
    // No recording has D2, so its pages are filled from an RTCM3 orbit of a geostationary
    // satellite.
    Collected rtcm =
        UbxBytes.decode(Files.readAllBytes(Needs.recording("rtcm/dropped-packets-STR24.rtcm3")));
    List<Ephemeris> written = new ArrayList<>(orbits);
    for (Ephemeris orbit : rtcm.ephemerides.stream().distinct().toList()) {
      if (orbit.satellite().constellation() == Constellation.BEIDOU
          && orbit.satellite().number() <= 5) {
        written.add(orbit);
      }
    }
    assertThat(written).hasSizeGreaterThan(orbits.size());
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    stream.writeBytes(encoder.epoch(epoch));
    for (Ephemeris orbit : written) {
      boolean kepler = orbit instanceof KeplerEphemeris;
      stream.writeBytes(encoder.ephemeris(orbit, kepler ? orbit.referenceTime() : epoch.time()));
    }
    Path file = Files.write(folder.resolve("written.ubx"), stream.toByteArray());

    List<Ephemeris> theirs = ConvbinOrbits.of(Convbin.ofUbx(file, folder));
    List<Ephemeris> ours = UbxBytes.decode(stream.toByteArray()).ephemerides;

    assertThat(ours).hasSameSizeAs(written);
    for (Ephemeris orbit : written) {
      ConvbinOrbits.assertAmong(orbit, ours);
      ConvbinOrbits.assertAmong(orbit, theirs);
    }
  }

  @ParameterizedTest
  @EnumSource(Constellation.class)
  void noSingleWrongBitGivesAWrongOrbit(Constellation system) {
    Ephemeris orbit = first(system);
    List<byte[]> pages = pages(orbit, epoch.time());
    byte[] rawx = encoder.epoch(epoch);
    byte[] damaged = pages.get(1);
    int refused = 0;
    for (int bit = 14 * 8; bit < (damaged.length - 2) * 8; bit++) {
      Collected collected = new Collected();
      UbxDecoder decoder = new UbxDecoder(collected, UbxBytes.OPTIONS);
      decoder.decode(0x02, 0x15, rawx, 6, rawx.length - 8);
      damaged[bit / 8] ^= (byte) (1 << bit % 8);
      for (byte[] page : pages) {
        refused +=
            decoder.decode(0x02, 0x13, page, 6, page.length - 8) == Decoded.MALFORMED ? 1 : 0;
      }
      damaged[bit / 8] ^= (byte) (1 << bit % 8);
      assertThat(collected.ephemerides).isSubsetOf(orbit);
    }
    assertThat(refused).isGreaterThan(80);
  }

  @ParameterizedTest
  @EnumSource(Constellation.class)
  void pagesOfTwoIssuesAreNotCombined(Constellation system) {
    Ephemeris orbit = first(system);
    Ephemeris next =
        orbit instanceof KeplerEphemeris kepler
            ? changed(kepler, kepler.referenceTime(), kepler.issue() ^ 1, 0)
            : orbit;
    List<byte[]> mixed = pages(orbit, epoch.time());
    assertThat(decode(epoch.time(), mixed)).containsExactly(orbit);

    mixed.set(1, pages(next, epoch.time().plusSeconds(150)).get(1));

    assertThat(decode(epoch.time(), mixed)).isEmpty();
  }

  @Test
  void anOldPageIsNotCombinedWithNewOnes() {
    List<byte[]> pages = pages(first(Constellation.GPS), epoch.time());
    pages.add(1, epochAt(epoch.time().plusSeconds(3600)));

    assertThat(decode(epoch.time(), pages)).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"GPS", "GALILEO", "BEIDOU"})
  void anOrbitSentBeforeTheEndOfTheWeekIsDatedInTheNext(Constellation system) {
    GpsTime toe = GpsTime.of(2048, system == Constellation.BEIDOU ? 14 : 0);
    KeplerEphemeris orbit = changed((KeplerEphemeris) first(system), toe, 5, 0);
    GpsTime now = GpsTime.of(2047, 604_000);

    assertThat(decode(now, pages(orbit, now))).containsExactly(orbit);
  }

  @Test
  void withoutMeasurementsGlonassIsDatedByAnotherSystemOrNotAtAll() {
    byte[] gps = encoder.ephemeris(first(Constellation.GPS), epoch.time());
    byte[] glonass = encoder.ephemeris(first(Constellation.GLONASS), epoch.time());

    assertThat(UbxBytes.decode(glonass).ephemerides).isEmpty();
    assertThat(UbxBytes.decode(gps, glonass).ephemerides)
        .containsExactly(first(Constellation.GPS), first(Constellation.GLONASS));
  }

  @Test
  void healthWordsAreThoseThatConvbinWrites(@TempDir Path folder) throws IOException {
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    stream.writeBytes(encoder.epoch(epoch));
    Constellation[] systems = {Constellation.GPS, Constellation.GALILEO, Constellation.BEIDOU};
    int[] words = {0b100_001, 0b101_000_010, 1};
    for (int i = 0; i < systems.length; i++) {
      KeplerEphemeris orbit = (KeplerEphemeris) first(systems[i]);
      Ephemeris sick = changed(orbit, orbit.referenceTime(), orbit.issue(), words[i]);
      stream.writeBytes(encoder.ephemeris(sick, epoch.time()));
    }
    Path file = Files.write(folder.resolve("sick.ubx"), stream.toByteArray());

    assertThat(UbxBytes.decode(stream.toByteArray()).ephemerides)
        .extracting(Ephemeris::health)
        .containsExactly(words[0], words[1], words[2]);
    assertThat(ConvbinOrbits.of(Convbin.ofUbx(file, folder)))
        .extracting(Ephemeris::health)
        .containsExactly(words[0], words[1], words[2]);
  }

  @Test
  void theHealthOfE5aComesThroughFnav() {
    KeplerEphemeris orbit = (KeplerEphemeris) first(Constellation.GALILEO);
    Ephemeris sick =
        changed(orbit, orbit.referenceTime(), orbit.issue(), 0b011_000)
            .withSignals(new SignalStatus(SignalStatus.MessageKind.FNAV, 0, 0x1p-30, Double.NaN));

    assertThat(decode(epoch.time(), pages(sick, epoch.time()))).containsExactly(sick);
  }
}
