package dev.sigmawatch.source;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.source.LinkFailure.Kind;
import dev.sigmawatch.testing.SimulatedClock;
import io.netty.util.NetUtil;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules for when to retry and when to hang up, without sockets. */
class ReconnectPolicyTest {
  private static LinkFailure failure(Kind kind, long retryAfterSeconds) {
    return new LinkFailure(kind, "", retryAfterSeconds);
  }

  @Test
  void retryAfterLengthensAWaitAndNeverShortensIt() {
    assertThat(ReconnectPolicy.OWN.waitSeconds(failure(Kind.REPLY, 600), 0, 0)).isEqualTo(600);
    assertThat(ReconnectPolicy.PUBLIC.waitSeconds(failure(Kind.BUSY, 30), 0, 0)).isEqualTo(30);
    assertThat(ReconnectPolicy.PUBLIC.waitSeconds(failure(Kind.BUSY, 1), 0, 0)).isEqualTo(10);
    assertThat(ReconnectPolicy.PUBLIC.waitSeconds(failure(Kind.BUSY, 0), 0, 0)).isEqualTo(240);
  }

  @Test
  void aPublicCasterIsRetriedAfterTenSecondsRisingToFiveMinutes() {
    assertThat(
            IntStream.range(0, 7)
                .mapToDouble(
                    n -> ReconnectPolicy.PUBLIC.waitSeconds(failure(Kind.CLOSED, 0), n, 0)))
        .containsExactly(10.0, 20.0, 40.0, 80.0, 160.0, 240.0, 240.0);
    assertThat(ReconnectPolicy.PUBLIC.waitSeconds(failure(Kind.CLOSED, 0), Integer.MAX_VALUE, 1))
        .isEqualTo(300);
    assertThat(ReconnectPolicy.PUBLIC.waitSeconds(failure(Kind.LOGIN, 0), 0, 0)).isEqualTo(240);
  }

  @Test
  void anOwnServerIsRetriedAfterOneSecondRisingToTen() {
    assertThat(ReconnectPolicy.OWN.waitSeconds(failure(Kind.CONNECT, 0), 0, 0)).isEqualTo(1);
    assertThat(ReconnectPolicy.OWN.waitSeconds(failure(Kind.CONNECT, 0), 99, 1)).isEqualTo(10);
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
  void theAddressDecidesWhichApplies(String address, ReconnectPolicy policy) {
    assertThat(
            ReconnectPolicy.towardCasterAt(NetUtil.createInetAddressFromIpAddressString(address)))
        .isEqualTo(policy);
  }

  @Test
  void connectionsToOneServerTakeTurnsAndDelayNoOther() {
    try (Dialer dialer = new Dialer(new SimulatedClock())) {
      long wait = 0;
      for (int station = 0; station < 1000; station++) {
        wait = dialer.nanosUntilTurn(new HostPort("a", 1), ReconnectPolicy.OWN);
      }
      assertThat(wait).isEqualTo(9_990_000_000L);
      assertThat(dialer.nanosUntilTurn(new HostPort("b", 1), ReconnectPolicy.PUBLIC)).isZero();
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
