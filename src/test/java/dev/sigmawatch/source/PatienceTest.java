package dev.sigmawatch.source;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.source.LinkFailure.Kind;
import io.netty.util.NetUtil;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules for when to retry and when to hang up, without sockets. */
class PatienceTest {
  @Test
  void aPublicCasterIsRetriedAfterTenSecondsRisingToFiveMinutes() {
    assertThat(
            IntStream.range(0, 7).mapToDouble(n -> Manners.PUBLIC.waitSeconds(Kind.CLOSED, n, 0)))
        .containsExactly(10.0, 20.0, 40.0, 80.0, 160.0, 240.0, 240.0);
    assertThat(Manners.PUBLIC.waitSeconds(Kind.CLOSED, Integer.MAX_VALUE, 1)).isEqualTo(300);
    assertThat(Manners.PUBLIC.waitSeconds(Kind.LOGIN, 0, 0)).isEqualTo(240);
  }

  @Test
  void anOwnServerIsRetriedAfterOneSecondRisingToTen() {
    assertThat(Manners.OWN.waitSeconds(Kind.CONNECT, 0, 0)).isEqualTo(1);
    assertThat(Manners.OWN.waitSeconds(Kind.CONNECT, 99, 1)).isEqualTo(10);
  }

  @ParameterizedTest
  @CsvSource({
    "127.0.0.1,OWN",
    "::1,OWN",
    "192.168.1.2,OWN",
    "172.16.0.1,OWN",
    "100.64.0.1,OWN",
    "fd00::1,OWN",
    "203.0.113.1,PUBLIC",
    "100.128.0.1,PUBLIC",
    "2001:db8::1,PUBLIC"
  })
  void theAddressDecidesWhichApplies(String address, Manners manners) {
    assertThat(Manners.towardCasterAt(NetUtil.createInetAddressFromIpAddressString(address)))
        .isEqualTo(manners);
  }

  @Test
  void connectionsToOneServerTakeTurnsAndDelayNoOther() {
    // A second that lasts an hour makes the test's own running time negligible.
    long second = TimeUnit.HOURS.toNanos(1);
    try (Dialer dialer = new Dialer(second)) {
      long wait = 0;
      for (int station = 0; station < 1000; station++) {
        wait = dialer.nanosUntilTurn(new HostPort("a", 1), Manners.OWN);
      }
      assertThat((double) wait / second).isBetween(9.9, 10.0);
      assertThat(dialer.nanosUntilTurn(new HostPort("b", 1), Manners.PUBLIC)).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource({"1,10", "5,15", "30,90", "60,180"})
  void silenceIsJudgedByTheStreamsOwnInterval(int intervalSeconds, int limitSeconds) {
    SilenceWatch watch = new SilenceWatch(false);
    for (int second = 1; second <= 600; second++) {
      assertThat(watch.tick(second % intervalSeconds == 0)).isFalse();
    }
    assertThat(secondsUntilDead(watch)).isEqualTo(limitSeconds);
  }

  @Test
  void aBurstOfStoredEpochsDoesNotShortenTheLimit() {
    SilenceWatch watch = new SilenceWatch(false);
    watch.tick(true);
    watch.tick(true);
    assertThat(secondsUntilDead(watch)).isEqualTo(90);
  }

  @Test
  void aStreamOfOrbitsMayRestBetweenBursts() {
    SilenceWatch watch = new SilenceWatch(true);
    IntStream.range(0, 20).forEach(second -> watch.tick(true));
    assertThat(secondsUntilDead(watch)).isEqualTo(900);
  }

  private static int secondsUntilDead(SilenceWatch watch) {
    int seconds = 1;
    while (!watch.tick(false)) {
      seconds++;
    }
    return seconds;
  }
}
