package dev.sigmawatch.service;

import dev.sigmawatch.clock.Scheduler;
import dev.sigmawatch.config.OrbitSources;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.orbit.OrbitStore;
import dev.sigmawatch.recording.NavFiles;
import dev.sigmawatch.source.ByteSource;
import dev.sigmawatch.source.ByteSources;
import dev.sigmawatch.source.SourceUri;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps a store filled from the streams and files of one {@code ephemeris} list. */
final class OrbitSupply {
  private final DaemonPlan plan;
  private final OrbitStore store;
  private final Environment environment;
  private final @Nullable NavFiles files;
  private final List<Stream> streams = new ArrayList<>();

  /** Reads the files, and prepares the streams without connecting. */
  OrbitSupply(
      OrbitSources list,
      OrbitStore store,
      DaemonPlan plan,
      ByteSources sources,
      ProcessingThread thread,
      Environment environment) {
    this.environment = environment;
    this.plan = plan;
    this.store = store;
    NoticeLog notices = environment.notices("ephemeris");
    files =
        list.files().isEmpty()
            ? null
            : NavFiles.load(
                list.files(),
                plan.decoderOptions(store, store, environment.clock().now()),
                store::add,
                notices);
    for (SourceUri uri : list.streams()) {
      streams.add(new Stream(uri, sources.openOrbits(uri, thread.loop()), thread.scheduler()));
    }
  }

  OrbitStore store() {
    return store;
  }

  void start() {
    streams.forEach(
        stream ->
            stream.source.start(
                new LinkListener(
                    stream.uri.toString(), stream.throttle, link -> {}, stream.notices)));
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

  private final class Stream implements InputThrottle.Sink {
    private final SourceUri uri;
    private final ByteSource source;
    private final InputThrottle throttle;
    private final NoticeLog notices = environment.notices("ephemeris");
    private StreamDecoder decoder;

    Stream(SourceUri uri, ByteSource source, Scheduler thread) {
      this.uri = uri;
      this.source = source;
      throttle =
          new InputThrottle(source, thread, environment.clock(), this, () -> false, plan.live());
      decoder = newDecoder(source);
    }

    private StreamDecoder newDecoder(ByteSource decoded) {
      ReceiverListener orbitsOnly =
          message -> {
            if (message instanceof EphemerisMessage found) {
              store.add(found.ephemeris());
              decoded.markValidData();
            }
          };
      return new StreamDecoder(
          orbitsOnly, plan.decoderOptions(new OrbitStore(), store, environment.clock().now()));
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

    /**
     * A new decoder reads the date from the host clock again. A stream without epochs cannot track
     * it.
     */
    @Override
    public void endOfStream() {
      decoder = newDecoder(source);
    }
  }
}
