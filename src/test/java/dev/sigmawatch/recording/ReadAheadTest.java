package dev.sigmawatch.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadAheadTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 960, 961, 20_000})
  void everyCallBeforeAFailureArrivesInOrderOnTheCallersThread(int calls) {
    Thread caller = Thread.currentThread();
    List<String> heard = new ArrayList<>();
    List<Double> fractions = new ArrayList<>();
    BadInputException failure = new BadInputException("damaged");
    assertThatThrownBy(
            () ->
                ReadAhead.run(
                    (listener, progress) -> {
                      IntStream.range(0, calls)
                          .forEach(n -> listener.accept(new NoticeMessage(notice(n))));
                      progress.accept(1);
                      throw failure;
                    },
                    hearing(
                        notice -> {
                          assertThat(Thread.currentThread()).isSameAs(caller);
                          heard.add(notice.text());
                        }),
                    fractions::add))
        .isSameAs(failure);
    assertThat(heard).isEqualTo(IntStream.range(0, calls).mapToObj(Integer::toString).toList());
    assertThat(fractions).isSorted().endsWith(1.0);
  }

  @Test
  void aListenerThatFailsEndsAnEndlessReadingWhichWasNotFarAhead() {
    AtomicReference<Thread> decoder = new AtomicReference<>();
    AtomicInteger made = new AtomicInteger();
    assertThatThrownBy(
            () ->
                ReadAhead.run(
                    (listener, progress) -> {
                      decoder.set(Thread.currentThread());
                      while (true) {
                        listener.accept(new NoticeMessage(notice(made.incrementAndGet())));
                      }
                    },
                    hearing(
                        notice -> {
                          // The worst case: the decoder has run as far ahead as it may.
                          await().until(() -> decoder.get().getState() == Thread.State.WAITING);
                          throw new BadInputException("the disk is full");
                        }),
                    fraction -> {}))
        .hasMessage("the disk is full");
    assertThat(decoder.get().isAlive()).isFalse();
    assertThat(made).hasValueLessThan(5000);
  }

  @Test
  void aLackOfMemoryReachesTheCaller() {
    assertThatThrownBy(
            () ->
                ReadAhead.run(
                    (listener, progress) -> {
                      throw new OutOfMemoryError();
                    },
                    ignored -> {},
                    fraction -> {}))
        .isInstanceOf(OutOfMemoryError.class);
  }

  private static Notice notice(int number) {
    return Notice.info("count", Integer.toString(number));
  }

  private static ReceiverListener hearing(Consumer<Notice> notices) {
    return message -> notices.accept(((NoticeMessage) message).notice());
  }
}
