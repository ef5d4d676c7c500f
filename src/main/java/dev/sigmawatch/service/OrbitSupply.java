package dev.sigmawatch.service;

import dev.sigmawatch.config.OrbitSources;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.recording.NavFiles;
import dev.sigmawatch.source.ByteSource;
import dev.sigmawatch.source.ByteSources;
import dev.sigmawatch.source.SourceUri;
import io.netty.channel.EventLoop;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps a store filled from the streams and files of one {@code ephemeris} list. */
final class OrbitSupply {
  private final DaemonPlan plan;
  private final OrbitStore store;
  private final @Nullable NavFiles files;
  private final List<Stream> streams = new ArrayList<>();

  /** Reads the files, and prepares the streams without connecting. */
  OrbitSupply(
      OrbitSources list, OrbitStore store, DaemonPlan plan, ByteSources sources, EventLoop loop) {
    this.plan = plan;
    this.store = store;
    NoticeLog notices = new NoticeLog("ephemeris");
    files =
        list.files().isEmpty()
            ? null
            : NavFiles.load(list.files(), plan.decoderOptions(store, store), store::add, notices);
    for (SourceUri uri : list.streams()) {
      streams.add(new Stream(uri, sources.openOrbits(uri, loop), loop));
    }
  }

  OrbitStore store() {
    return store;
  }

  void start() {
    streams.forEach(stream -> stream.source.start(stream));
  }

  /** Reads the files that have changed. Blocks, so not for a processing thread. */
  void refresh() {
    if (files != null) {
      files.refresh();
    }
  }

  void close() {
    streams.forEach(stream -> stream.source.close());
  }

  private final class Stream implements ByteSource.Listener, Intake.Sink {
    private final SourceUri uri;
    private final ByteSource source;
    private final Intake intake;
    private final NoticeLog notices = new NoticeLog("ephemeris");
    private StreamDecoder decoder;

    Stream(SourceUri uri, ByteSource source, EventLoop loop) {
      this.uri = uri;
      this.source = source;
      intake = new Intake(source, loop, this, plan.live());
      decoder = newDecoder(source);
    }

    private StreamDecoder newDecoder(ByteSource decoded) {
      ReceiverListener orbitsOnly =
          new ReceiverListener() {
            @Override
            public void onEphemeris(Ephemeris ephemeris) {
              store.add(ephemeris);
              decoded.markValidData();
            }
          };
      return new StreamDecoder(orbitsOnly, plan.decoderOptions(new OrbitStore(), store));
    }

    @Override
    public void onBytes(byte[] bytes, int offset, int length) {
      intake.onBytes(bytes, offset, length);
    }

    @Override
    public void onLinkUp() {
      notices.accept(Notice.info("link_up", "connected to " + uri));
    }

    @Override
    public void onLinkDown(Notice why) {
      notices.accept(why);
      intake.onEndOfStream();
    }

    @Override
    public void onNotice(Notice notice) {
      notices.accept(notice);
    }

    @Override
    public int take(byte[] bytes, int offset, int length, long arrivalNanos) {
      try {
        decoder.feed(bytes, offset, length);
      } catch (RuntimeException failure) {
        notices.accept(Notice.warning("failure", "decoding " + uri + " starts again: " + failure));
        endOfStream();
      }
      return 0;
    }

    /** A new decoder also takes the date afresh, which a stream without epochs cannot follow. */
    @Override
    public void endOfStream() {
      decoder = newDecoder(source);
    }
  }
}
