package dev.sigmawatch.publish.page;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.publish.RelayState;
import dev.sigmawatch.publish.RelayTraffic;
import dev.sigmawatch.publish.StationStatus.LinkStatus;
import dev.sigmawatch.publish.page.Stage.Health;
import java.util.List;
import java.util.Objects;

/** The stages that a relayed station has at the end of its chain. */
final class RelayStages {
  private RelayStages() {}

  /** None for a station that is not relayed. */
  static List<Stage> of(RelayTraffic traffic, StationView view) {
    RelayTraffic.Mountpoint figures = traffic.stations().get(view.status().station());
    if (figures == null) {
      return List.of();
    }
    RelayState state =
        view.report().available()
            ? Objects.requireNonNull(figures.state.get())
            : RelayState.UNAVAILABLE;
    int clients = figures.clients.get();
    Stage relay =
        Stage.good(
            "Relay",
            state == RelayState.SENDING ? "sending" : "withheld",
            clients + (clients == 1 ? " client, " : " clients, ") + size(figures.bytes.get()));
    Stage marked =
        switch (state) {
          case SENDING -> relay;
          case UNAVAILABLE -> relay.idle();
          default ->
              relay.with(Health.WARN, "Rovers get no observations, as " + state.meaning() + ".");
        };
    LinkStatus link = figures.upload.get();
    if (link == null) {
      return List.of(marked);
    }
    Stage upload =
        Stage.good(
            "Upload", link.connected() ? "connected" : "down", size(figures.uploadedBytes.get()));
    return List.of(marked, link.connected() ? upload : upload.with(Health.BAD, link.text()));
  }

  private static String size(long bytes) {
    return Text.format("%,.1f\u00a0MB", bytes / 1e6);
  }
}
