package dev.sigmawatch.cli;

import dev.sigmawatch.recording.Recordings;
import dev.sigmawatch.recording.TimeSpan;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** The input options of the commands that read recordings. */
final class RecordingOptions extends InputOptions {
  @Option(
      names = "--from",
      paramLabel = "TIME",
      converter = BoundConverter.class,
      description =
          "Leave out earlier epochs. GPS time, as 2025-01-06T12:00:00 or 12:00, or a duration after the first epoch, as 90m.")
  private TimeSpan.@Nullable Bound from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      converter = BoundConverter.class,
      description = "Leave out later epochs. Written like --from.")
  private TimeSpan.@Nullable Bound to;

  TimeSpan span() {
    return new TimeSpan(from, to);
  }

  /**
   * Opens recordings together with the navigation files, whose orbits then reach the listener too.
   *
   * @param files as typed
   * @param rereadable whether they will be read more than once
   */
  Recordings open(List<String> files, boolean rereadable) {
    Recordings recordings = openEvenWithoutObservations(files, rereadable);
    if (!recordings.hasObservations()) {
      recordings.close();
      throw recordings.noObservations();
    }
    return recordings;
  }

  Recordings openEvenWithoutObservations(List<String> files, boolean rereadable) {
    Recordings recordings =
        Recordings.open(
            files.stream().map(FileName::parse).toList(), navFiles(), fileOptions(), rereadable);
    recordings.limitTo(span());
    return recordings;
  }

  static final class BoundConverter implements ITypeConverter<TimeSpan.Bound> {
    @Override
    public TimeSpan.Bound convert(String text) {
      return Converters.parse(TimeSpan.Bound::parse, text);
    }
  }
}
