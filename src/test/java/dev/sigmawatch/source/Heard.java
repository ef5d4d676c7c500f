package dev.sigmawatch.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sigmawatch.diagnostic.Notice;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Keeps what a source delivers. */
final class Heard implements ByteSource.Listener {
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  final BlockingQueue<Notice> notices = new LinkedBlockingQueue<>();
  private final Semaphore linkUps = new Semaphore(0);

  @Override
  public void onBytes(byte[] more, int offset, int length) {
    bytes.write(more, offset, length);
  }

  @Override
  public void onLinkUp() {
    linkUps.release();
  }

  @Override
  public void onLinkDown(Notice why) {
    notices.add(why);
  }

  @Override
  public void onNotice(Notice notice) {
    notices.add(notice);
  }

  void awaitLinkUps(int count) throws InterruptedException {
    assertThat(linkUps.tryAcquire(count, PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
  }

  byte[] awaitBytes(int count) {
    await().atMost(PATIENCE).pollInterval(Duration.ofMillis(5)).until(() -> bytes.size() >= count);
    return bytes.toByteArray();
  }

  String nextNotice() throws InterruptedException {
    Notice notice = notices.poll(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    assertThat(notice).isNotNull();
    return notice.text();
  }
}
