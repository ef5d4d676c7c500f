package dev.sigmawatch.orbit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.gnss.SatelliteObservations;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OrbitStoreTest {
  private static final int HOUR = 3600;
  private static final int DAY = 24 * HOUR;
  private static final Satellite G07 = Satellite.of(Constellation.GPS, 7);
  private static final Satellite E11 = Satellite.of(Constellation.GALILEO, 11);
  private static final Satellite R03 = Satellite.of(Constellation.GLONASS, 3);

  private final OrbitStore store = new OrbitStore();

  private static GpsTime at(double seconds) {
    return Ephemerides.START.plusSeconds(seconds);
  }

  private Ephemeris add(Satellite satellite, double seconds, int health) {
    Ephemeris ephemeris = Ephemerides.of(satellite, at(seconds), health);
    store.add(ephemeris);
    return ephemeris;
  }

  @ParameterizedTest
  @CsvSource({"G07,4", "R03,2", "E11,6", "C21,6", "J02,4"})
  void servesAnEphemerisOnlyWithinItsAgeLimit(String name, int hours) {
    Satellite satellite = Satellite.parse(name);
    Ephemeris ephemeris = add(satellite, 0, 0);

    assertThat(store.find(satellite, at(hours * HOUR))).isEqualTo(ephemeris);
    assertThat(store.find(satellite, at(-hours * HOUR))).isEqualTo(ephemeris);
    assertThat(store.find(satellite, at(hours * HOUR + 1))).isNull();
    assertThat(store.find(satellite, at(-hours * HOUR - 1))).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "G07,0,true",
    "G07,1,false",
    "G07,63,false",
    "R03,0,true",
    "R03,1,false",
    "C21,1,false",
    "E11,0,true",
    "E11,1,false",
    "E11,16,false",
    "E11,390,false",
    "J02,0,true",
    "J02,1,true",
    "J02,16,true",
    "J02,17,false",
    "J02,9,false",
    "J02,33,false"
  })
  void readsTheHealthWordOfEachSystem(String name, int word, boolean healthy) {
    assertThat(BandHealth.flags(Ephemerides.of(Satellite.parse(name), at(0), word)) == 0)
        .isEqualTo(healthy);
  }

  @ParameterizedTest
  @CsvSource({"0", "-16", "7200"})
  void believesAnUnhealthyMessageEvenIfTheHealthyOneIsRepeated(int laterSeconds) {
    add(G07, 0, 0);
    Ephemeris unhealthy = add(G07, laterSeconds, 63);
    add(G07, 0, 0);

    assertThat(store.find(G07, at(0))).isEqualTo(unhealthy);
  }

  @Test
  void findsAShortOutageInAThinnedArchive() {
    for (int seconds = 0; seconds <= DAY; seconds += 600) {
      add(E11, seconds, seconds == 43_800 ? 48 : 0);
    }

    assertThat(store.size()).isLessThan(20);
    assertThat(store.find(E11, at(41_000)).health()).isZero();
    assertThat(store.find(E11, at(44_000)).health()).isEqualTo(48);
    assertThat(store.find(E11, at(44_400)).health()).isZero();
  }

  @Test
  void keepsWeeksOfArchiveWhileAStreamAddsToIt() {
    for (int seconds = 20 * DAY; seconds >= 0; seconds -= 1800) {
      add(R03, seconds, 0);
    }
    assertThat(store.find(R03, at(20 * DAY))).isNotNull();
    add(R03, 20 * DAY + 1800, 0);

    assertThat(store.size()).isLessThanOrEqualTo(20 * 24 + 2);
    for (int seconds = 0; seconds <= 20 * DAY; seconds += 900) {
      assertThat(store.find(R03, at(seconds))).isNotNull();
    }
  }

  @Test
  void holdsOnlyAFewEphemeridesAfterAYearInUse() {
    for (int seconds = 0; seconds < 365 * DAY; seconds += 1800) {
      Ephemeris newest = add(E11, seconds, 0);
      assertThat(store.find(E11, at(seconds + 700))).isSameAs(newest);
    }

    assertThat(store.size()).isLessThanOrEqualTo(6);
  }

  @Test
  void keepsTheCurrentOrbitThroughAFloodOfWronglyDatedOnes() {
    add(G07, -DAY, 0);
    store.find(G07, at(-DAY));
    Ephemeris current = add(G07, 0, 0);
    store.find(G07, at(0));
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < 2000; i++) {
      add(G07, random.nextDouble(DAY, 3000.0 * DAY), i % 2);
    }

    assertThat(store.size()).isLessThanOrEqualTo(66);
    assertThat(store.find(G07, at(60))).isEqualTo(current);
    assertThat(store.latest()).containsExactly(current);
  }

  @Test
  void staysWithinItsCapacityIfNobodyEverLooks() {
    OrbitStore small = new OrbitStore(null, 50);
    for (int day = 0; day < 500; day++) {
      small.add(Ephemerides.of(G07, at(day * DAY), 0));
    }
    small.add(Ephemerides.of(E11, at(499 * DAY), 0));

    assertThat(small.size()).isEqualTo(51);
    assertThat(small.find(G07, at(499 * DAY))).isNotNull();
    assertThat(small.find(E11, at(499 * DAY))).isNotNull();
  }

  @Test
  void followsAReceiverWhoseTimeGoesBack() {
    add(G07, 10 * DAY, 0);
    store.find(G07, at(10 * DAY));
    Ephemeris earlier = add(G07, 0, 0);

    assertThat(store.find(G07, at(0))).isEqualTo(earlier);
  }

  @Test
  void answersFromTheNewerOfItselfAndItsParent() {
    OrbitStore child = new OrbitStore(store);
    Ephemeris own = Ephemerides.of(E11, at(0), 0);
    child.add(own);
    add(E11, -HOUR, 48);
    add(R03, 0, 0);

    assertThat(child.find(E11, at(60))).isEqualTo(own);
    assertThat(child.glonassChannel(R03)).isEqualTo(5);
    assertThat(child.glonassChannel(G07)).isEqualTo(SatelliteObservations.NO_CHANNEL);
    assertThat(child.latest()).containsExactly(own);

    Ephemeris unhealthy = add(E11, 0, 48);
    assertThat(child.find(E11, at(60))).isEqualTo(unhealthy);
  }

  @Test
  void datesByTheMajority() {
    assertThat(store.dateHint()).isNull();
    add(G07, 1024 * 7 * DAY, 0);
    add(E11, 0, 0);
    add(R03, 0, 0);

    assertThat(new OrbitStore(store).dateHint()).isEqualTo(at(0));
  }
}
