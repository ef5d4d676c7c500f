package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.format.StreamCounts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;

/**
 * A station's recorded data: files, folders, archives or a pipe, in any supported format and
 * compression. Opening looks at the start of each file; reading delivers all as one stream in time
 * order, with the orbits of navigation files shortly before the epochs that need them.
 */
public final class Recordings implements AutoCloseable {
  private final TemporaryFiles temporary = new TemporaryFiles();
  private final List<Notice> notices = new ArrayList<>();
  private final InputFiles inputFiles = new InputFiles(temporary, notices::add);
  private final List<FileProbe> observationFiles = new ArrayList<>();
  private final List<FileProbe> withoutObservations = new ArrayList<>();
  private final List<FileProbe> orbitFiles = new ArrayList<>();
  private final List<Path> inputs;
  private final DecoderOptions options;
  private TimeSpan span = TimeSpan.ALL;

  private Recordings(List<Path> inputs, DecoderOptions options) {
    this.inputs = List.copyOf(inputs);
    this.options = options;
  }

  /**
   * Finds and orders the files. A named one that is missing, empty or no GNSS data is a {@link
   * BadInputException}; such a file in a folder or archive is skipped with a notice.
   *
   * @param inputs files and folders; "-" is standard input
   * @param navInputs files and folders that are read for their orbits alone
   * @param rereadable whether {@link #read} may be called more than once, for which a pipe is
   *     copied to a temporary file
   */
  public static Recordings open(
      List<Path> inputs, List<Path> navInputs, DecoderOptions options, boolean rereadable) {
    Recordings recordings = new Recordings(inputs, options);
    try {
      navInputs.forEach(recordings::addOrbits);
      List<Path> pipes = inputs.stream().filter(InputFiles::isPipe).distinct().toList();
      inputs.stream()
          .filter(path -> !pipes.contains(path))
          .forEach(path -> recordings.add(path, true));
      for (Path pipe : pipes) {
        // Ordering a pipe among other files needs its start time, so it is copied to a file.
        recordings.add(
            pipe, rereadable || pipes.size() > 1 || !recordings.observationFiles.isEmpty());
      }
      recordings.noteSkipped();
      return recordings;
    } catch (RuntimeException failure) {
      recordings.close();
      throw failure;
    }
  }

  private void add(Path path, boolean spool) {
    for (InputFile file : inputFiles.list(path, spool)) {
      // The user's date is that of the first file, so it is applied once the order is known.
      FileProbe probe = FileProbe.of(file, FileOrder.withDate(options, null));
      probe.refuseIfNamedAndUnknown();
      (probe.hasObservations() ? observationFiles : withoutObservations).add(probe);
      if (!probe.hasObservations() && probe.orbitTime() != null) {
        orbitFiles.add(probe);
      }
    }
  }

  private void addOrbits(Path path) {
    int before = orbitFiles.size();
    for (InputFile file : inputFiles.list(path, true)) {
      FileProbe probe = FileProbe.ofOrbits(file, options);
      if (probe.orbitTime() != null) {
        orbitFiles.add(probe);
      } else {
        probe.refuseIfNamedAndUnknown();
      }
    }
    if (orbitFiles.size() == before) {
      throw NavFiles.noOrbits(path);
    }
  }

  private void noteSkipped() {
    List<FileProbe> skipped =
        withoutObservations.stream().filter(probe -> probe.orbitTime() == null).toList();
    if (!skipped.isEmpty() && !observationFiles.isEmpty()) {
      // Name an unusable RINEX file if there is one: it matters more than an unrelated file.
      FileProbe first =
          skipped.stream()
              .filter(probe -> probe.rinexType() != null)
              .findFirst()
              .orElse(skipped.get(0));
      String more = skipped.size() == 1 ? "a file: " : skipped.size() + " files; for one, ";
      notices.add(
          Notice.warning(
              "skipped_files", Text.printable("skipped " + more + first.describeProblem())));
    }
  }

  /** From now on {@link #read} delivers only the epochs of this span, but all orbits. */
  public void limitTo(TimeSpan wanted) {
    span = wanted;
  }

  /** The user's files that hold the observations and the orbits. Each is read for its digest. */
  public List<FileDigest> filesRead() {
    Map<Origin, Boolean> orbitsOnly = new LinkedHashMap<>();
    observationFiles.forEach(probe -> orbitsOnly.put(probe.file().origin(), false));
    orbitFiles.forEach(probe -> orbitsOnly.putIfAbsent(probe.file().origin(), true));
    return orbitsOnly.entrySet().stream()
        .map(file -> file.getKey().digest(file.getValue()))
        .toList();
  }

  /** Whether any file holds an epoch, as far as can be told before reading. */
  public boolean hasObservations() {
    return !observationFiles.isEmpty();
  }

  /** Whether any file holds GNSS data of some kind. */
  public boolean hasGnssData() {
    return hasObservations() || withoutObservations.stream().anyMatch(FileProbe::recognised);
  }

  /** The error that says why there are no observations. */
  public BadInputException noObservations() {
    if (withoutObservations.isEmpty()) {
      String why = notices.isEmpty() ? "" : ": " + notices.get(0).text();
      return new BadInputException("there is no file to read in " + inputs.get(0) + why);
    }
    FileProbe first =
        withoutObservations.stream()
            .filter(FileProbe::recognised)
            .findFirst()
            .orElse(withoutObservations.get(0));
    String all =
        withoutObservations.size() == 1
            ? ""
            : "none of the " + withoutObservations.size() + " files holds observations: ";
    String why = notices.isEmpty() ? "" : " (" + notices.get(0).text() + ")";
    return new BadInputException(all + first.describeProblem() + why);
  }

  /**
   * Delivers everything to the listener.
   *
   * @param progress told the fraction that is done, unless the input is a pipe
   * @throws BadInputException if there was no epoch
   */
  public ReadSummary read(ReceiverListener listener, DoubleConsumer progress) {
    if (!hasObservations()) {
      throw noObservations();
    }
    notices.forEach(notice -> listener.accept(new NoticeMessage(notice)));
    List<FileProbe> files = FileOrder.order(observationFiles, options.date());
    if (span.from() == null && span.to() == null) {
      return requireEpochs(
          new RecordingReader(files, orbitFiles, options, listener, progress, () -> false).run());
    }
    SpanFilter filter = new SpanFilter(span, listener);
    ReadSummary all =
        requireEpochs(
            new RecordingReader(files, orbitFiles, options, filter, progress, filter::isOver)
                .run());
    if (filter.epochs() == 0) {
      throw filter.noEpochInSpan();
    }
    return new ReadSummary(
        all.files(), all.formats(), filter.epochs(), all.repeatedEpochs(), all.counts());
  }

  /**
   * As {@link #read}, with the decoding on another core if there is one. A pipe is not read ahead,
   * since it may be live, and its epochs must not wait for later ones.
   */
  public void readAhead(ReceiverListener listener, DoubleConsumer progress) {
    if (Runtime.getRuntime().availableProcessors() < 2
        || observationFiles.stream().anyMatch(probe -> probe.file() instanceof InputFile.Pipe)) {
      read(listener, progress);
    } else {
      ReadAhead.run(this::read, listener, progress);
    }
  }

  private ReadSummary requireEpochs(ReadSummary summary) {
    if (summary.epochs() == 0) {
      FileProbe only = observationFiles.get(0);
      throw new BadInputException(
          only.file().name()
              + " "
              + (only.rinexType() != null
                  ? NoObservations.NO_EPOCH
                  : NoObservations.ofStream(summary.counts())));
    }
    return summary;
  }

  /** Delivers the messages of the files without observations, so that inspect can list them. */
  public ReadSummary readWithoutObservations(ReceiverListener listener) {
    List<FileProbe> parts =
        withoutObservations.stream()
            .filter(
                probe ->
                    probe.rinexType() == null
                        ? probe.recognised()
                        : probe.rinexType().isNavigation())
            .toList();
    return new RecordingReader(parts, List.of(), options, listener, fraction -> {}, () -> false)
        .run();
  }

  /** Refuses a file to be written that is one of those to be read. */
  public void refuseAsOutput(Path output) {
    for (Path source : inputFiles.files()) {
      try {
        if (Files.exists(output) && Files.isSameFile(output, source) && !isUnrelatedFile(source)) {
          throw new BadInputException(
              output + " is one of the inputs and would be overwritten; choose another name");
        }
      } catch (IOException e) {
        throw BadInputException.cannot("write", output, e);
      }
    }
  }

  /** Whether a file in an input folder is no GNSS data, such as the output of an earlier run. */
  private boolean isUnrelatedFile(Path file) {
    return withoutObservations.stream()
        .anyMatch(
            probe ->
                !probe.recognised()
                    && probe.file() instanceof InputFile.OnDisk part
                    && part.path().equals(file));
  }

  /** Removes the temporary files. */
  @Override
  public void close() {
    temporary.close();
  }

  /**
   * A file that was read, as it is stored: still compressed, and an archive as one file.
   *
   * @param name as typed, or as found in a folder. It may hold control characters
   * @param sha256 in lower-case hexadecimal, as sha256sum prints it
   * @param orbitsOnly whether it gave orbits and no observations
   */
  public record FileDigest(String name, long bytes, String sha256, boolean orbitsOnly) {}

  /**
   * Totals of one pass over the recordings.
   *
   * @param files those with observations or orbits
   * @param formats each once, such as "RINEX 3.05 observations (Hatanaka)" or "RTCM3"
   * @param repeatedEpochs those left out because an earlier file had already passed their time
   * @param counts of the RTCM3 and UBX files with observations, together
   */
  public record ReadSummary(
      int files, List<String> formats, long epochs, long repeatedEpochs, StreamCounts counts) {}
}
