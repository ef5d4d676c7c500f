package dev.sigmawatch.service;

import static dev.sigmawatch.monitor.status.Reason.LATE_DATA;
import static dev.sigmawatch.monitor.status.Reason.NO_DATA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.monitor.status.Reason;
import java.time.Instant;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FreshnessTest {
  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");
  private static final int DAY = 86_400;

  private Freshness freshness = new Freshness(true, null);
  private GpsTime origin = GpsTime.ofUtc(START);
  private double interval = 1;

  /** All in seconds from the start. */
  private double now;

  private double tag;
  private double hostError;

  /** Starts just short of overflow, as System.nanoTime may. */
  private long nanos() {
    return Long.MAX_VALUE - 20_000_000_000L + Math.round(now * 1e9);
  }

  private void send() {
    Instant host = START.plusMillis(Math.round((now + hostError) * 1000));
    double lifetime = Math.max(2, 2.5 * interval);
    freshness.onEpoch(origin.plusSeconds(tag), nanos(), host, interval, lifetime);
  }

  private Reason verdict() {
    if (secondsLeft() <= 0) {
      return NO_DATA;
    }
    return freshness.late() ? LATE_DATA : null;
  }

  /** Sends the next epoch after this many seconds. */
  private Reason next(double after) {
    now += after;
    tag += interval;
    send();
    return verdict();
  }

  /** Sends epochs at a fixed spacing and counts those believed. */
  private int believed(int epochs, double spacing) {
    int count = 0;
    for (int i = 0; i < epochs; i++) {
      count += next(spacing) == null ? 1 : 0;
    }
    return count;
  }

  private double secondsLeft() {
    return (freshness.endNanos() - nanos()) / 1e9;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 1, 30})
  void anEpochLastsItsLifetimeAndNoLonger(double seconds) {
    interval = seconds;
    double lifetime = Math.max(2, 2.5 * seconds);
    assertThat(believed(10, interval)).isEqualTo(10);
    now += lifetime - 0.001;
    assertThat(verdict()).isNull();
    assertThat(secondsLeft()).isCloseTo(0.001, within(1e-6));
    now += 0.001;
    assertThat(verdict()).isEqualTo(NO_DATA);
  }

  @Test
  void twoTagsThatAlternateAreNotBelieved() {
    believed(10, 1);
    for (int i = 0; i < 200; i++) {
      tag -= i % 2 == 0 ? 2 : 0;
      assertThat(next(1)).isEqualTo(LATE_DATA);
    }
  }

  @Test
  void delayOnTheWayIsSpentFromTheLifetime() {
    believed(10, 1);
    assertThat(next(2)).isNull();
    assertThat(secondsLeft()).isCloseTo(1.5, within(0.001));
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 20, 600})
  void theBurstAfterAStallIsLateUntilItHasCaughtUp(int stall) {
    believed(10, 1);
    now += stall;
    assertThat(verdict()).isEqualTo(NO_DATA);
    assertThat(believed(stall - 2, 0)).isZero();
    assertThat(verdict()).isEqualTo(LATE_DATA);
    assertThat(believed(2, 0) + believed(10, 1)).isEqualTo(12);
  }

  @Test
  void anOutageWithoutBacklogEndsWithItsFirstEpoch() {
    believed(10, 1);
    tag += DAY;
    assertThat(next(DAY + 1)).isNull();
    assertThat(believed(100, 1)).isEqualTo(100);
  }

  @Test
  void withTheHostClockCheckedASteadyLinkIsJudgedTheSameWhateverItsHistory() {
    for (double before : new double[] {0, 2.6, 4}) {
      freshness = new Freshness(true, 5.0);
      now = tag + before;
      believed(100, 1);
      now = tag + 4;
      believed(60, 1);

      assertThat(believed(100, 1)).isEqualTo(100);
      assertThat(secondsLeft()).isCloseTo(2.5, within(0.01));
      assertThat(freshness.hostDelaySeconds()).isCloseTo(4, within(0.01));
    }
  }

  @Test
  void aSteadyLinkBeyondTheClockOffsetStaysLate() {
    freshness = new Freshness(true, 5.0);
    believed(10, 1);
    now += 5.1;
    assertThat(believed(3600, 1)).isZero();
  }

  @Test
  void withoutTheHostClockALinkThatStaysBehindStaysLate() {
    believed(10, 1);
    now += 4;
    assertThat(believed(3600, 1)).isZero();
    assertThat(freshness.explanation()).contains("behind the link's usual delay");
  }

  @Test
  void aBacklogIsNotExcusedByAnOverlapAtTheReconnect() {
    believed(10, 1);
    now += 20;
    tag -= 3;
    assertThat(believed(600, 1)).isZero();
  }

  @Test
  void aBacklogThatBuildsSlowlyIsFound() {
    assertThat(believed(2000, 1.01)).isBetween(140, 160);
  }

  @Test
  void aBacklogAtTheStartIsLateUntilItHasDrained() {
    believed(2, 0.001);
    assertThat(believed(1000, 0.001)).isZero();
    assertThat(believed(20, 1)).isBetween(15, 16);
  }

  @Test
  void aSlowStartThatTheHostClockShowsMadeUpDoesNotCountTowardALaterRush() {
    freshness = new Freshness(true, 5.0);
    now = 1.6;
    believed(1, 1);
    believed(2, 0.3);
    believed(60, 1);

    assertThat(next(0.85)).isNull();
    assertThat(believed(10, 1)).isEqualTo(10);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.5, 0.9})
  void aBacklogThatAWrongHostClockHidesIsStillFoundAsItDrains(double spacing) {
    freshness = new Freshness(true, 5.0);
    now = 30;
    hostError = -30;

    double gained = 0;
    for (believed(1, 1); next(spacing) == null; ) {
      gained += 1 - spacing;
    }

    assertThat(gained).isLessThan(2.01);
    assertThat(freshness.explanation()).contains("faster than real time");
  }

  @Test
  void lateDataThatStopsIsNoData() {
    believed(10, 1);
    assertThat(next(10)).isEqualTo(LATE_DATA);
    now += 2.4;
    assertThat(verdict()).isEqualTo(LATE_DATA);
    now += 0.2;
    assertThat(verdict()).isEqualTo(NO_DATA);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-100e-6, 100e-6})
  void yearsOfClockDriftAndJitterMakeNothingLateAndHideNoStall(double drift) {
    interval = 30;
    assertThat(believed(3 * 365 * DAY / 30, 30 * (1 + drift))).isEqualTo(3 * 365 * DAY / 30);
    interval = 1;
    Random random = new Random(1);
    double jitter = 0;
    for (int i = 0; i < DAY; i++) {
      double previous = jitter;
      jitter = random.nextDouble();
      assertThat(next(1 + drift + jitter - previous)).isNull();
    }
    assertThat(next(4)).isEqualTo(LATE_DATA);
  }

  @ParameterizedTest
  @ValueSource(ints = {-DAY, -60, -3, 3, 60, DAY})
  void aJumpInTheTagsIsLateAtFirstAndThenBelieved(int jump) {
    believed(10, 1);
    tag += jump;
    assertThat(believed(4, 1)).isZero();
    believed(30, 1);
    assertThat(believed(100, 1)).isEqualTo(100);
    assertThat(next(4)).isEqualTo(LATE_DATA);
  }

  @Test
  void learningTheWeekIsNoJump() {
    believed(10, 1);
    tag -= 400 * 7 * DAY;
    assertThat(believed(10, 1)).isEqualTo(10);
  }

  @Test
  void oneWildTagDoesNotLeaveTheStationLate() {
    believed(10, 1);
    tag += DAY;
    assertThat(next(1)).isEqualTo(LATE_DATA);
    tag -= DAY;
    believed(31, 1);
    assertThat(believed(100, 1)).isEqualTo(100);
  }

  @Test
  void oldEpochsSentAgainInARushNeverSetTheBaseline() {
    believed(10, 1);
    tag -= 1000;
    assertThat(believed(1500, 0.5)).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {-3600, -6, 6, 3600})
  void aHostClockJumpMakesDataLateUntilItIsUndone(int jump) {
    freshness = new Freshness(true, 5.0);
    assertThat(believed(10, 1)).isEqualTo(10);
    hostError = jump;
    assertThat(believed(100, 1)).isZero();
    assertThat(freshness.explanation()).contains(Math.abs(jump) + ".0 s", "the host clock");
    hostError = 0;
    assertThat(next(1)).isNull();
  }

  @Test
  void tagsThatJumpAwayFromTheHostClockStayLate() {
    freshness = new Freshness(true, 5.0);
    believed(10, 1);
    tag -= DAY;
    assertThat(believed(600, 1)).isZero();
    tag += DAY;
    believed(5, 1);
    assertThat(next(1)).isNull();
  }

  @Test
  void tagsThatComeBackToTheHostClockAreBelievedAtOnce() {
    freshness = new Freshness(true, 5.0);
    believed(10, 1);
    tag += DAY;
    assertThat(believed(60, 1)).isZero();
    tag -= DAY;
    assertThat(believed(10, 1)).isEqualTo(9);
  }

  @Test
  void aSlewOfTheMonotonicClockIsForgivenWhenTheHostClockAgreesWithTheTags() {
    freshness = new Freshness(true, 5.0);
    believed(10, 1);
    now += 4;
    hostError = -4;
    assertThat(believed(30, 1)).isZero();
    assertThat(believed(100, 1)).isEqualTo(100);
  }

  @Test
  void undatedTagsAreComparedByTimeOfWeek() {
    freshness = new Freshness(true, 5.0);
    origin = GpsTime.of(GpsTime.UNDATED_WEEK, origin.secondsOfWeek());
    assertThat(next(1)).isNull();
    hostError = 10;
    assertThat(next(1)).isEqualTo(LATE_DATA);
  }

  @Test
  void aRecordingMayRushPauseAndStartAgainOnAnyDate() {
    freshness = new Freshness(false, 5.0);
    hostError = 1000.0 * DAY;
    assertThat(believed(1000, 0.001)).isEqualTo(1000);
    now += 10;
    assertThat(verdict()).isEqualTo(NO_DATA);
    assertThat(believed(1000, 0.001)).isEqualTo(1000);
    tag = 0;
    assertThat(believed(10, 1)).isEqualTo(10);
    assertThat(secondsLeft()).isCloseTo(2.5, within(1e-6));
  }

  @Test
  void aRecordingInRealTimeIsLateAfterAStallUntilItCatchesUpOrGoesOn() {
    freshness = new Freshness(false, null);
    believed(10, 1);
    now += 10;
    assertThat(believed(8, 0)).isZero();
    assertThat(believed(2, 0)).isEqualTo(2);
    believed(3, 1);
    now += 10;
    assertThat(believed(10, 1)).isEqualTo(8);
  }

  @Test
  void backPressureMakesNoRecordingLate() {
    freshness = new Freshness(false, null);
    believed(10, 1);
    freshness.onBackPressure();
    assertThat(next(10)).isNull();
  }
}
