package dev.sigmawatch.service;

import dev.sigmawatch.integrity.Approach;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The station of {@code demo}: its receiver, with a calibrated model and an approach. */
public final class DemoSite {
  private DemoSite() {}

  public static StationPlan station() {
    StationPlan receiver = DemoReceiver.station();
    return new StationPlan(
        receiver.id(),
        receiver.sourceName(),
        receiver.opener(),
        modelFile(),
        receiver.position(),
        receiver.ephemeris(),
        List.of(Approach.standard("rwy27", 270)),
        false);
  }

  /** The model is read in place. A jar stays open until the process ends. */
  private static Path modelFile() {
    try {
      URI uri = Objects.requireNonNull(DemoSite.class.getResource("demo-model.yaml")).toURI();
      if (uri.getScheme().equals("jar")) {
        FileSystems.newFileSystem(uri, Map.of());
      }
      return Path.of(uri);
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException("cannot open the demo's model", e);
    }
  }
}
