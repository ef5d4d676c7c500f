package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.DecoderOptions;
import dev.sigmawatch.format.ReceiverListener;
import dev.sigmawatch.format.ReceiverMessage;
import dev.sigmawatch.format.ReceiverMessage.EphemerisMessage;
import dev.sigmawatch.format.ReceiverMessage.EpochMessage;
import dev.sigmawatch.format.ReceiverMessage.NoticeMessage;
import dev.sigmawatch.format.StreamCounts;
import dev.sigmawatch.format.StreamDecoder;
import dev.sigmawatch.format.rinex.RinexReader;
import dev.sigmawatch.format.rinex.RinexType;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.GpsTime;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The format and start time of a file, found by reading its first records.
 *
 * @param start its first epoch; null if it has none, or is a pipe and so cannot be read twice
 * @param orbitTime the reference time of its earliest ephemerides; null if none was seen
 * @param problem why it gives no observations, such as "is empty"; null if it gives some
 * @param recognised whether it is GNSS data at all
 */
record FileProbe(
    InputFile file,
    @Nullable RinexType rinexType,
    @Nullable GpsTime start,
    @Nullable GpsTime orbitTime,
    @Nullable String problem,
    boolean recognised) {

  private static final int ORBITS_SAMPLED = 200;

  private static final Pattern VERSION_LINE =
      Pattern.compile("(?s).{0,30}[234]\\.[0-9].{0,150}RINEX.{1,2}VERSION.{1,2}/.*");

  /** Markup, which may follow a byte-order mark or the header of an HTTP reply. */
  private static final Pattern WEB_PAGE =
      Pattern.compile(
          "(?is)(?:\\xEF\\xBB\\xBF)?\\s*+(?:(?=<)|HTTP/).*?<(?:!doctype html|html|head|body|title|error)\\b");

  /** How far a stream is searched for an ephemeris that dates it. */
  private static final int DATE_SEARCH_BYTES = 1 << 20;

  /** Reads up to the first epoch whose date is known. */
  static FileProbe of(InputFile file, DecoderOptions options) {
    return of(file, options, new FirstRecords(false));
  }

  /** Reads up to the first orbits, whatever else the file holds. */
  static FileProbe ofOrbits(InputFile file, DecoderOptions options) {
    return of(file, options, new FirstRecords(true));
  }

  private static FileProbe of(InputFile file, DecoderOptions options, FirstRecords first) {
    if (file instanceof InputFile.Pipe pipe) {
      RinexType type = RinexReader.typeOf(pipe.stream().head());
      String problem = problemInFirstBytes(pipe.stream(), type);
      return new FileProbe(file, type, null, null, problem, problem == null || type != null);
    }
    RinexType type = null;
    try (InputFileReader reader = new InputFileReader(file)) {
      type = reader.rinexType();
      String problem = problemInFirstBytes(reader.content(), type);
      if (type != null && (type.isObservation() || type.isNavigation())) {
        reader.readRinex(
            first, () -> first.start == null && first.orbitTimes.size() < ORBITS_SAMPLED);
        if (problem == null || first.orbitTimes.isEmpty()) {
          problem =
              (type.isObservation() ? NoObservations.NO_EPOCH : NoObservations.NO_ORBIT)
                  + first.damage;
        }
        return first.probe(file, type, problem, true);
      }
      return problem != null
          ? first.probe(file, type, problem, type != null)
          : ofStream(file, reader, first, options);
    } catch (IOException e) {
      return first.probe(file, type, "is damaged or truncated (" + Text.cause(e) + ")", false);
    } catch (BadInputException e) {
      if (file.named()) {
        throw e;
      }
      return first.probe(file, type, "was refused (" + e.getMessage() + ")", false);
    }
  }

  private static FileProbe ofStream(
      InputFile file, InputFileReader reader, FirstRecords first, DecoderOptions options)
      throws IOException {
    StreamDecoder decoder = reader.newDecoder(first, options);
    reader.feed(decoder, () -> first.needsMore(reader.content().position()));
    decoder.endOfStream();
    StreamCounts counts = decoder.counts();
    return first.probe(
        file,
        null,
        NoObservations.ofStream(counts),
        counts.goodFrames() > 0 && NoObservations.foreignFormat(counts) == null);
  }

  private static @Nullable String problemInFirstBytes(
      PeekStream content, @Nullable RinexType type) {
    String packing = Unpacking.unsupportedPacking(content);
    if (packing != null) {
      return "is packed with " + packing + ", which is not read; unpack it first";
    }
    if (type != null && type.isNavigation()) {
      return "holds only navigation data (orbits); give an observation file with it";
    }
    if (type != null && !type.isObservation()) {
      return "is " + type + ", neither observations nor navigation data";
    }
    String head = new String(content.head(), StandardCharsets.ISO_8859_1);
    if (type == null && head.lines().limit(3).anyMatch(VERSION_LINE.asMatchPredicate())) {
      return "looks like RINEX, but the columns of its version line are shifted or hold characters other than plain blanks; fetch the original file";
    }
    if (type == null && WEB_PAGE.matcher(head).lookingAt()) {
      return "is a saved web page, probably a login or error page; open its address in a browser, and download it again with the login that the archive asks for";
    }
    return content.isEmpty() ? "is empty" : null;
  }

  boolean hasObservations() {
    return problem == null;
  }

  /** A file that the user named must be GNSS data of some kind. */
  void refuseIfNamedAndUnknown() {
    if (file.named() && !recognised) {
      throw new BadInputException(describeProblem());
    }
  }

  FileProbe startingAt(GpsTime time) {
    return new FileProbe(file, rinexType, time, orbitTime, problem, recognised);
  }

  /** As in "x.rnx is empty". */
  String describeProblem() {
    return file.name() + " " + problem;
  }

  private static final class FirstRecords implements ReceiverListener {
    private final List<GpsTime> orbitTimes = new ArrayList<>();
    private @Nullable GpsTime start;
    private String damage = "";
    private final boolean forOrbits;

    FirstRecords(boolean forOrbits) {
      this.forOrbits = forOrbits;
    }

    boolean needsMore(long bytesRead) {
      return forOrbits
          ? orbitTimes.isEmpty()
          : start == null || (!start.isDated() && bytesRead < DATE_SEARCH_BYTES);
    }

    @Override
    public void accept(ReceiverMessage message) {
      if (message instanceof EpochMessage found) {
        onEpoch(found.epoch());
      } else if (message instanceof EphemerisMessage found && orbitTimes.size() < ORBITS_SAMPLED) {
        orbitTimes.add(found.ephemeris().referenceTime());
      } else if (message instanceof NoticeMessage found && damage.isEmpty()) {
        damage = " (" + found.notice().text() + ")";
      }
    }

    private void onEpoch(Epoch epoch) {
      if (start == null) {
        start = epoch.time();
      } else if (!start.isDated() && epoch.time().isDated()) {
        start = epoch.time().nearestWithSecondsOfWeek(start.secondsOfWeek());
      }
    }

    FileProbe probe(InputFile file, @Nullable RinexType type, String problem, boolean recognised) {
      orbitTimes.sort(null);
      // The earliest 10% are ignored, because merged files hold a few much older records.
      GpsTime orbitTime = orbitTimes.isEmpty() ? null : orbitTimes.get(orbitTimes.size() / 10);
      boolean useful = start != null || orbitTime != null;
      return new FileProbe(
          file, type, start, orbitTime, start == null ? problem : null, recognised || useful);
    }
  }
}
