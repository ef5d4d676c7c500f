package dev.sigmawatch.validation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/**
 * Satellite positions and clocks from the trace of rnx2rtkp. It is given only the records of a
 * RINEX 3 navigation file that the IODs name, which are picked from the text without the project's
 * reader.
 */
final class RtklibOrbits {
  private static final double LIGHT = 299_792_458;
  private static final double EARTH_RAD_PER_SECOND = 7.2921151467e-5;
  private static final DateTimeFormatter EPOCH = DateTimeFormatter.ofPattern("yyyy MM dd HH mm ss");
  private static final Pattern TRACED =
      Pattern.compile("sat= ?\\d+ rs= *(\\S+) +(\\S+) +(\\S+) dts= *(\\S+)");

  private final Path folder;
  private final Map<String, List<NavRecord>> records = new HashMap<>();

  /** A pseudorange, which gives the time of transmission, and the ephemeris to use for it. */
  record Request(String id, double codeMeters, int iod, boolean fnav) {}

  private record NavRecord(List<String> lines) {
    char system() {
      return lines.get(0).charAt(0);
    }

    LocalDateTime epoch() {
      return LocalDateTime.parse(lines.get(0).substring(4, 23), EPOCH);
    }

    int field(int line, int column) {
      return (int)
          Double.parseDouble(
              lines.get(line).substring(4 + 19 * column, 23 + 19 * column).replace('D', 'E'));
    }

    /** As docs/guidance.md defines it. */
    int iod() {
      return switch (system()) {
        case 'R' -> epoch().plusHours(3).toLocalTime().toSecondOfDay() / 900;
        case 'C' -> field(3, 0) / 720 % 240;
        default -> field(1, 0);
      };
    }

    boolean fnav() {
      return system() == 'E' && (field(5, 1) & 2) != 0;
    }

    /** rnx2rtkp skips F/NAV records, so each Galileo record is labelled I/NAV. */
    String text() {
      List<String> copy = new ArrayList<>(lines);
      if (system() == 'E') {
        copy.set(
            5, new StringBuilder(lines.get(5)).replace(23, 42, " 5.170000000000e+02").toString());
      }
      return String.join("\n", copy) + "\n";
    }
  }

  RtklibOrbits(Path gzippedNavigation, Path folder) throws IOException {
    this.folder = folder;
    try (BufferedReader reader =
        new BufferedReader(
            new InputStreamReader(
                new GZIPInputStream(Files.newInputStream(gzippedNavigation)),
                StandardCharsets.ISO_8859_1))) {
      List<String> current = new ArrayList<>();
      for (String line :
          reader.lines().dropWhile(one -> !one.contains("END OF HEADER")).skip(1).toList()) {
        if (!line.startsWith(" ")) {
          current = new ArrayList<>();
          records
              .computeIfAbsent(line.substring(0, 3), id -> new ArrayList<>())
              .add(0, new NavRecord(current));
        }
        // RTKLIB 2.4.3 does not know the fifth line of a GLONASS record.
        if (current.size() < 4 || !current.get(0).startsWith("R")) {
          current.add(line);
        }
      }
    }
  }

  /**
   * By satellite, the geometric range from {@code place} less the satellite's clock. It lacks those
   * whose ephemeris RTKLIB refuses, such as one of GLONASS that is over 30 minutes old.
   */
  Map<String, Double> rangesMeters(GpsTime time, List<Request> requests, Ecef place)
      throws IOException {
    // The trace has RTKLIB's own numbers, in this order.
    List<Request> sorted =
        requests.stream()
            .sorted(
                Comparator.comparing((Request one) -> "GREJC".indexOf(one.id.charAt(0)))
                    .thenComparing(Request::id))
            .toList();
    List<MatchResult> traced = TRACED.matcher(trace(time.toCalendar(), sorted)).results().toList();
    assertThat(traced).hasSameSizeAs(sorted);
    Map<String, Double> ranges = new HashMap<>();
    for (int i = 0; i < sorted.size(); i++) {
      MatchResult line = traced.get(i);
      Ecef at =
          new Ecef(
              Double.parseDouble(line.group(1)),
              Double.parseDouble(line.group(2)),
              Double.parseDouble(line.group(3)));
      if (at.radiusMeters() == 0) {
        continue;
      }
      double sagnac =
          EARTH_RAD_PER_SECOND
              * (at.xMeters() * place.yMeters() - at.yMeters() * place.xMeters())
              / LIGHT;
      ranges.put(
          sorted.get(i).id,
          at.distanceMeters(place) + sagnac - Double.parseDouble(line.group(4)) * 1e-9 * LIGHT);
    }
    return ranges;
  }

  private String trace(LocalDateTime time, List<Request> requests) throws IOException {
    StringBuilder navigation =
        new StringBuilder(
            header("     3.04           N: GNSS NAV DATA    M", "RINEX VERSION / TYPE"));
    navigation.append(header("", "END OF HEADER"));
    StringBuilder codes =
        new StringBuilder(
            header("     3.04           OBSERVATION DATA    M", "RINEX VERSION / TYPE"));
    for (String types :
        List.of("G    1 C1C", "R    1 C1C", "E    1 C1C", "J    1 C1C", "C    1 C2I")) {
      codes.append(header(types, "SYS / # / OBS TYPES"));
    }
    codes.append(header("", "END OF HEADER"));
    codes.append("> %s.0000000  0%3d\n".formatted(EPOCH.format(time), requests.size()));
    for (Request one : requests) {
      navigation.append(named(one, time).text());
      codes.append(String.format(Locale.ROOT, "%s%14.3f\n", one.id, one.codeMeters));
    }
    Outcome outcome =
        Outcome.ofProgram(
            Needs.program("rnx2rtkp"),
            "-p",
            0,
            "-sys",
            "G,R,E,J,C",
            "-x",
            4,
            "-o",
            folder.resolve("one.pos"),
            Files.writeString(folder.resolve("one.obs"), codes),
            Files.writeString(folder.resolve("one.nav"), navigation));
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return Files.readString(folder.resolve("one.pos.trace"), StandardCharsets.ISO_8859_1);
  }

  /** A merged file can hold one IOD twice with different clocks. The later record counts. */
  private NavRecord named(Request request, LocalDateTime time) {
    return records.get(request.id).stream()
        .filter(one -> one.iod() == request.iod && one.fnav() == request.fnav)
        .min(Comparator.comparing(one -> Duration.between(one.epoch(), time).abs()))
        .orElseThrow(() -> new AssertionError("the navigation file lacks " + request));
  }

  private static String header(String content, String label) {
    return "%-60s%s\n".formatted(content, label);
  }
}
