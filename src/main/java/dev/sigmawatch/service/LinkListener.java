package dev.sigmawatch.service;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.publish.StationStatus.LinkStatus;
import dev.sigmawatch.source.ByteSource;
import java.util.function.Consumer;

/**
 * Reports a link's connections and disconnections to the status and the log, and passes its bytes
 * to the throttle.
 */
final class LinkListener implements ByteSource.Listener {
  private final String sourceName;
  private final InputThrottle throttle;
  private final Consumer<LinkStatus> status;
  private final Consumer<Notice> notices;
  private long connections;

  LinkListener(
      String sourceName,
      InputThrottle throttle,
      Consumer<LinkStatus> status,
      Consumer<Notice> notices) {
    this.sourceName = sourceName;
    this.throttle = throttle;
    this.status = status;
    this.notices = notices;
  }

  @Override
  public void onLinkUp() {
    status.accept(new LinkStatus(sourceName, true, "connected", connections++));
    notices.accept(Notice.info("link_up", "connected to " + sourceName));
  }

  @Override
  public void onLinkDown(Notice why) {
    status.accept(new LinkStatus(sourceName, false, why.text(), Math.max(0, connections - 1)));
    notices.accept(why);
    throttle.onEndOfStream();
  }

  @Override
  public void onNotice(Notice notice) {
    notices.accept(notice);
  }

  @Override
  public void onBytes(byte[] bytes, int offset, int length) {
    throttle.onBytes(bytes, offset, length);
  }
}
