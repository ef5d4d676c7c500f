package dev.sigmawatch.inspection;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.StreamCounts;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.pipeline.UbloxProtocol;
import dev.sigmawatch.recording.Recordings.ReadSummary;
import dev.sigmawatch.source.ByteSource;
import dev.sigmawatch.source.ByteSources;
import dev.sigmawatch.source.SourceUri;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Listens to a live source for a while, for {@code inspect}. */
final class SourceSampler {
  private static final int STEPS_PER_SECOND = 5;

  private final SourceUri uri;
  private final Inventory inventory;
  private final StreamDecoder decoder;
  private final CountDownLatch failed = new CountDownLatch(1);
  private volatile @Nullable BadInputException failure;

  SourceSampler(SourceUri uri, Inventory inventory, DecoderOptions options) {
    this.uri = uri;
    this.inventory = inventory;
    this.decoder = new StreamDecoder(inventory, options);
  }

  /**
   * Blocks for that time. A source that fails before its first byte ends the wait at once.
   *
   * @param position for a caster that wants one
   */
  ReadSummary listen(int seconds, @Nullable Ecef position, DoubleConsumer progress) {
    EventLoopGroup group = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
    try (ByteSources sources = new ByteSources(new UbloxProtocol());
        ByteSource source = sources.open(uri, group.next())) {
      if (position != null) {
        source.setPosition(position);
      }
      source.start(new Feed(source));
      int steps = seconds * STEPS_PER_SECOND;
      for (int step = 1;
          step <= steps && !failed.await(1000 / STEPS_PER_SECOND, TimeUnit.MILLISECONDS);
          step++) {
        progress.accept((double) step / steps);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      group.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
    }
    BadInputException cause = failure;
    if (cause != null) {
      throw cause;
    }
    decoder.endOfStream();
    StreamCounts counts = decoder.counts();
    if (counts.bytes() == 0) {
      String notes =
          inventory.notices.values().stream()
              .map(notice -> "; " + notice.text())
              .findFirst()
              .orElse("");
      throw new BadInputException(
          uri
              + " sent nothing in "
              + seconds
              + " s; check the receiver, or listen longer with --seconds"
              + notes);
    }
    List<String> formats =
        counts.messages().stream()
            .map(message -> message.protocol().toString())
            .distinct()
            .toList();
    return new ReadSummary(0, formats, inventory.epochs, 0, counts);
  }

  private void fail(BadInputException cause) {
    failure = cause;
    failed.countDown();
  }

  /** Runs on the event loop, which has ended by the time that the results are read. */
  private final class Feed implements ByteSource.Listener {
    private final ByteSource source;

    Feed(ByteSource source) {
      this.source = source;
    }

    @Override
    public void onBytes(byte[] bytes, int offset, int length) {
      long before = inventory.epochs;
      try {
        decoder.feed(bytes, offset, length);
      } catch (BadInputException csvUnwritable) {
        fail(csvUnwritable);
      }
      if (inventory.epochs > before) {
        source.markValidData();
      }
    }

    @Override
    public void onLinkDown(Notice why) {
      decoder.endOfStream();
      inventory.onNotice(why);
      if (decoder.counts().bytes() == 0) {
        // There will be no next try.
        fail(new BadInputException(why.text().replaceFirst("; next try in .*", "")));
      }
    }

    @Override
    public void onNotice(Notice notice) {
      inventory.onNotice(notice);
    }
  }
}
