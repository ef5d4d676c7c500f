package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Notice;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.format.rinex.RinexType;
import dev.sigmawatch.orbit.Ephemeris;
import dev.sigmawatch.orbit.OrbitStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Keeps an {@link OrbitStore} supplied from files or folders in any format that holds orbits, for a
 * live stream. One thread at a time may use it.
 */
public final class NavFiles {
  private final List<Path> paths;
  private final DecoderOptions options;
  private final Consumer<Ephemeris> orbits;
  private final Consumer<Notice> notices;
  private final Map<Path, String> stamps = new HashMap<>();
  private int count;

  private NavFiles(
      List<Path> paths,
      DecoderOptions options,
      Consumer<Ephemeris> orbits,
      Consumer<Notice> notices) {
    this.paths = List.copyOf(paths);
    this.options = options;
    this.orbits = orbits;
    this.notices = notices;
  }

  /**
   * Reads the files now. One that is missing or holds no orbit is a {@link BadInputException}.
   *
   * @param orbits takes each ephemeris, now and at each {@link #refresh}: {@code store::add}
   */
  public static NavFiles load(
      List<Path> paths,
      DecoderOptions options,
      Consumer<Ephemeris> orbits,
      Consumer<Notice> notices) {
    NavFiles files = new NavFiles(paths, options, orbits, notices);
    paths.forEach(files::read);
    return files;
  }

  /**
   * Reads again each file that was replaced or changed, which blocks. A bad replacement gives a
   * warning and leaves the orbits read before in use.
   */
  public void refresh() {
    for (Path path : paths) {
      if (InputFiles.isPipe(path) || stamp(path).equals(stamps.get(path))) {
        continue;
      }
      try {
        read(path);
        notices.accept(
            Notice.info(
                "nav_reloaded:" + path,
                Text.printable("read " + count + " orbits from the changed " + path)));
      } catch (BadInputException e) {
        notices.accept(
            Notice.warning(
                "nav_refused:" + path,
                Text.printable(e.getMessage() + "; the orbits read before stay in use")));
      }
    }
  }

  private void read(Path path) {
    // The stamp is taken first, so that the next refresh sees a change made during this read.
    stamps.put(path, stamp(path));
    count = 0;
    try (TemporaryFiles temporary = new TemporaryFiles()) {
      for (InputFile part : new InputFiles(temporary, notices).list(path, true)) {
        FileProbe.ofOrbits(part, options).refuseIfNamedAndUnknown();
        try {
          readOrbits(part, options, this::accept, notices);
        } catch (IOException e) {
          notices.accept(InputFileReader.endsEarly(part.name(), e));
        }
      }
    }
    if (count == 0) {
      throw noOrbits(path);
    }
  }

  private void accept(Ephemeris ephemeris) {
    count++;
    orbits.accept(ephemeris);
  }

  static BadInputException noOrbits(Path path) {
    return new BadInputException(
        path
            + " holds no orbits; give a RINEX navigation or SP3 file, or RTCM3 or UBX data with ephemerides");
  }

  /** Reads only the ephemerides of a file. */
  static void readOrbits(
      InputFile part, DecoderOptions options, Consumer<Ephemeris> orbits, Consumer<Notice> notices)
      throws IOException {
    try (InputFileReader reader = new InputFileReader(part)) {
      RinexType type = reader.rinexType();
      if (type != null && !type.isNavigation()) {
        return;
      }
      reader.readAlone(
          message -> {
            if (message instanceof EphemerisMessage found) {
              orbits.accept(found.ephemeris());
            } else if (message instanceof NoticeMessage found && type != null) {
              // A stream decoder's notices are about observations, which are not wanted here.
              notices.accept(found.notice());
            }
          },
          options);
    }
  }

  /** A text that changes whenever the file, or any file in the folder, changes. */
  private static String stamp(Path path) {
    StringBuilder stamp = new StringBuilder();
    try (Stream<Path> files = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
      for (Path file : files.sorted().toList()) {
        BasicFileAttributes seen = Files.readAttributes(file, BasicFileAttributes.class);
        stamp.append(seen.fileKey()).append(seen.size()).append(seen.lastModifiedTime());
      }
    } catch (IOException | UncheckedIOException e) {
      stamp.append(Text.cause(e));
    }
    return stamp.toString();
  }
}
