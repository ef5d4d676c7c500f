package dev.sigmawatch.cli;

import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.recording.Recordings;
import dev.sigmawatch.replay.Replay;
import java.io.File;
import java.util.List;

/** One pass over the recordings, with a progress bar that names the task. */
record RecordedData(Recordings recordings, String task) implements Replay.Data {
  static final String HELP =
      "RTCM3, UBX or RINEX files or folders, compressed or not, or - for standard input.";

  @Override
  public void deliverTo(ReceiverListener listener) {
    try (Progress progress = new Progress(task)) {
      recordings.readAhead(listener, progress);
    }
  }

  /** A short name for the inputs, for a report's title. */
  static String subject(List<String> files) {
    String first = files.get(0).equals("-") ? "standard input" : new File(files.get(0)).getName();
    return files.size() == 1 ? first : first + " and " + (files.size() - 1) + " more";
  }
}
