package dev.sigmawatch.relay;

import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Geodetic;
import dev.sigmawatch.monitor.SatelliteReport;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.publish.RelayTraffic;
import dev.sigmawatch.publish.StationStatus.LinkStatus;
import dev.sigmawatch.source.ByteSource;
import dev.sigmawatch.source.Upload;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.Channel;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One station's relay with those who get it: the caster's clients, and an upload. */
// A write that fails closes the channel, which then leaves the list.
@SuppressWarnings("FutureReturnValueIgnored")
final class Mountpoint {
  final String id;
  final StationRelay relay;
  final RelayTraffic.Mountpoint traffic;

  // A client may leave during a loop over the clients, when a write to it fails.
  private final List<Client> clients = new CopyOnWriteArrayList<>();
  private @Nullable Upload upload;
  private boolean uploading;

  private record Client(Channel channel, boolean chunked) {}

  Mountpoint(String id, Requirement requirement, RelayTraffic.Mountpoint traffic) {
    this.id = id;
    this.relay = new StationRelay(requirement);
    this.traffic = traffic;
  }

  void onReport(StationReport report) {
    byte[] bytes = relay.next(report, uploading || !clients.isEmpty());
    traffic.state.set(relay.state());
    send(bytes, clients);
    upload(bytes);
  }

  /** Takes a client whose request has been answered. */
  void join(Channel channel, boolean chunked) {
    Client client = new Client(channel, chunked);
    clients.add(client);
    traffic.clients.set(clients.size());
    channel
        .closeFuture()
        .addListener(
            closed -> {
              clients.remove(client);
              traffic.clients.set(clients.size());
            });
    send(relay.greeting(), List.of(client));
  }

  /** All share one buffer, which holds the bytes as an HTTP chunk. */
  private void send(byte[] bytes, List<Client> receivers) {
    if (bytes.length == 0 || receivers.isEmpty()) {
      return;
    }
    traffic.bytes.addAndGet((long) bytes.length * receivers.size());
    ByteBuf chunk = Upload.chunk(ByteBufAllocator.DEFAULT, bytes);
    try {
      int start = chunk.readableBytes() - bytes.length - 2;
      for (Client client : receivers) {
        client.channel.writeAndFlush(
            client.chunked ? chunk.retainedDuplicate() : chunk.retainedSlice(start, bytes.length),
            client.channel.voidPromise());
      }
    } finally {
      chunk.release();
    }
  }

  private void upload(byte[] bytes) {
    if (upload != null && uploading && bytes.length > 0) {
      traffic.uploadedBytes.addAndGet(bytes.length);
      upload.send(bytes);
    }
  }

  /** Connects, and goes on reconnecting. The name is the address without its password. */
  void startUpload(Upload link, String name, Consumer<Notice> notices) {
    upload = link;
    traffic.upload.set(new LinkStatus(name, false, "connecting", 0));
    link.start(
        new ByteSource.Listener() {
          private long connections;

          @Override
          public void onBytes(byte[] bytes, int offset, int length) {
            // A caster has nothing to say after its reply.
          }

          @Override
          public void onLinkUp() {
            uploading = true;
            traffic.upload.set(new LinkStatus(name, true, "connected", connections++));
            notices.accept(Notice.info("upload-up", "uploading to " + name));
            upload(relay.greeting());
          }

          @Override
          public void onLinkDown(Notice why) {
            uploading = false;
            traffic.upload.set(
                new LinkStatus(name, false, why.text(), Math.max(0, connections - 1)));
            notices.accept(Notice.warning("upload-" + why.key(), "upload to " + why.text()));
          }
        });
  }

  /** Its line in the source table, with the fields of NTRIP's STR record. */
  String tableLine(boolean needsLogin) {
    StationReport report = relay.latest();
    Ecef position = report == null ? null : report.facts().reference();
    Geodetic place = position == null ? new Geodetic(0, 0, 0) : Geodetic.of(position);
    Stream<SatelliteReport> inView = report == null ? Stream.empty() : report.satellites().stream();
    String systems =
        inView
            .map(one -> one.satellite().constellation().label())
            .distinct()
            .collect(Collectors.joining("+"));
    return Text.format(
        "STR;%s;%s;RTCM 3.3;MSM7;2;%s;;;%.2f;%.2f;0;0;sigmawatch;none;%s;N;0;monitored\r\n",
        id,
        id,
        systems,
        Math.toDegrees(place.latitudeRad()),
        Math.toDegrees(place.longitudeRad()),
        needsLogin ? "B" : "N");
  }
}
