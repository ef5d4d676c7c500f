package dev.sigmawatch.cli;

import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.json.JsonWriter;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.guidance.GuidanceMessages;
import dev.sigmawatch.publish.guidance.Message;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.function.Consumer;

/** Prints a replay as the lines that a guidance client would have received. */
final class GuidanceLines implements Consumer<StationReport> {
  private static final int LINES_PER_CHECK = 256;

  private final PrintWriter out;
  private final String station;
  private final IntegritySettings integrity;
  private long seq;

  GuidanceLines(PrintWriter out, String station, IntegritySettings integrity) {
    this.out = out;
    this.station = station;
    this.integrity = integrity;
  }

  @Override
  public void accept(StationReport report) {
    if (seq == 0) {
      MonitorSettings monitor = report.facts().integrityCase().monitor();

      print(
          GuidanceMessages.hello(
              Mode.REPLAY, Map.of(station, report.served()), monitor, integrity));
    }
    GuidanceMessages.replayed(station, report).forEach(this::print);
  }

  void finish(JsonWriter summary) {
    print(GuidanceMessages.summary(summary));
    OutputFiles.flush(out);
  }

  private void print(Message message) {
    out.write(new String(message.line(seq++), StandardCharsets.ISO_8859_1));
    if (seq % LINES_PER_CHECK == 0) {
      OutputFiles.flush(out);
    }
  }
}
