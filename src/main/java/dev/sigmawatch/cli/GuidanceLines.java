package dev.sigmawatch.cli;

import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.monitor.MonitorEvent;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.publish.JsonWriter;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.guidance.GuidanceMessages;
import dev.sigmawatch.publish.guidance.Message;
import dev.sigmawatch.replay.Detection;
import dev.sigmawatch.replay.Tally;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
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
      print(GuidanceMessages.hello(Mode.REPLAY, List.of(station), integrity));
    }
    GuidanceMessages.replayed(station, report).forEach(this::print);
  }

  void finish(Tally tally, List<Detection> detections) {
    JsonWriter json = new JsonWriter(512);
    json.name("epochs").value(tally.epochs());
    json.name("samples").value(tally.samples());
    json.name("alarms").value(tally.count(MonitorEvent.Type.ALARM));
    json.name("z_rms").rounded(tally.zRms(), 4);
    json.name("availability").rounded(tally.availability(), 6);
    json.name("warnings").value(tally.count(MonitorEvent.Type.WARNING));
    json.name("vpl_median_m").rounded(tally.verticalLevels().quantileMeters(0.5), 2);
    json.name("vpl_p99_m").rounded(tally.verticalLevels().quantileMeters(0.99), 2);
    json.name("exceedances").value(tally.exceedances());
    json.name("injections").beginArray();
    detections.forEach(detection -> write(json, detection));
    print(GuidanceMessages.summary(json.endArray()));
    OutputFiles.flush(out);
  }

  private static void write(JsonWriter json, Detection detection) {
    json.beginObject().name("fault").text(detection.fault());
    json.name("available_s").rounded(detection.availableSeconds(), 1);
    json.name("detections").beginArray();
    for (Detection.Finding finding : detection.findings().values()) {
      json.beginObject().name("monitor").value(finding.event().monitor());
      json.name("satellite").text(finding.event().satellite());
      json.name("time_to_detect_s").rounded(finding.seconds(), 1);
      json.name("out_of_view_s").rounded(finding.unwatchedSeconds(), 1);
      json.name("samples").value(finding.samples()).endObject();
    }
    json.endArray().endObject();
  }

  private void print(Message message) {
    out.write(new String(message.line(seq++), StandardCharsets.ISO_8859_1));
    if (seq % LINES_PER_CHECK == 0) {
      OutputFiles.flush(out);
    }
  }
}
