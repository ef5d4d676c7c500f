package dev.sigmawatch.relay;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.publish.RelayState;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Consumer;

/** Writes the RTCM3 that the relay would have sent to a client of a replayed station. */
public final class RelayFile implements Consumer<StationReport>, AutoCloseable {
  private final Path file;
  private final StationRelay relay;
  private final OutputStream out;
  private final Map<RelayState, Long> epochs = new EnumMap<>(RelayState.class);

  public RelayFile(Path file, Requirement requirement) {
    this.file = file;
    relay = new StationRelay(requirement);
    try {
      out = new BufferedOutputStream(Files.newOutputStream(file));
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }

  @Override
  public void accept(StationReport report) {
    try {
      out.write(relay.next(report, true));
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
    epochs.merge(relay.state(), 1L, Long::sum);
  }

  /** How many epochs were written, and why the others were not. */
  public Notice outcome() {
    StringBuilder text =
        new StringBuilder(
            Text.format(
                "%s has the observations of %,d epochs",
                file, epochs.getOrDefault(RelayState.SENDING, 0L)));
    epochs.forEach(
        (state, count) -> {
          if (state != RelayState.SENDING) {
            text.append(Text.format("; %,d were withheld, as %s", count, state.meaning()));
          }
        });
    return epochs.containsKey(RelayState.SENDING)
        ? Notice.info("relay", text.toString())
        : Notice.warning("relay", text.toString());
  }

  @Override
  public void close() {
    try {
      out.close();
    } catch (IOException e) {
      throw BadInputException.cannot("write", file, e);
    }
  }
}
