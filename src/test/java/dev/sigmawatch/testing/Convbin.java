package dev.sigmawatch.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What RTKLIB's convbin makes of a recording, read from its RINEX 3.04 output by code that shares
 * nothing with our own reader.
 *
 * @param observationFile missing if convbin found no observations
 * @param navigationFile missing if convbin found no orbits
 */
public record Convbin(Path observationFile, Path navigationFile) {
  /** A printed observation and its loss-of-lock bits. */
  public record Value(double value, int lossOfLock) {}

  /** One epoch in GPS time: satellite name, then observation type such as C1C or L2W. */
  public record Row(LocalDateTime time, Map<String, Map<String, Value>> satellites) {}

  /** One navigation record: its epoch on its system's own scale, and its numbers in file order. */
  public record Orbit(String satellite, LocalDateTime time, List<Double> values) {}

  /** Converts RTCM3, which needs the approximate time of its start, into {@code folder}. */
  public static Convbin ofRtcm3(Path recording, LocalDateTime start, Path folder) {
    String day = start.format(DateTimeFormatter.ofPattern("yyyy/MM/dd"));
    String time = start.format(DateTimeFormatter.ofPattern("HH:mm:ss"));
    return run(recording, folder, "-r", "rtcm3", "-tr", day, time);
  }

  public static Convbin ofUbx(Path recording, Path folder) {
    return run(recording, folder, "-r", "ubx");
  }

  /** Converts with any options. */
  public static Convbin run(Path recording, Path folder, String... options) {
    Path observations = folder.resolve(recording.getFileName() + ".obs");
    Path navigation = folder.resolve(recording.getFileName() + ".nav");
    List<Object> command = new ArrayList<>(List.of(Needs.program("convbin")));
    command.addAll(List.of(options));
    command.addAll(List.of("-v", "3.04", "-f", "6", "-os", "-o", observations, "-n", navigation));
    command.add(recording);
    Outcome outcome = Outcome.ofProgram(command.toArray());
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return new Convbin(observations, navigation);
  }

  /** The epochs in file order. Convbin may print one time twice. */
  public List<Row> epochs() {
    Map<Character, List<String>> types = new HashMap<>();
    List<Row> rows = new ArrayList<>();
    char system = ' ';
    int satellitesLeft = 0;
    for (String line : lines(observationFile)) {
      if (line.contains("SYS / # / OBS TYPES")) {
        system = line.charAt(0) == ' ' ? system : line.charAt(0);
        types.computeIfAbsent(system, s -> new ArrayList<>()).addAll(words(line.substring(7, 60)));
      } else if (line.startsWith(">") && line.charAt(31) <= '1') {
        rows.add(new Row(time(line.substring(2, 29)), new LinkedHashMap<>()));
        satellitesLeft = Integer.parseInt(line.substring(32, 35).trim());
      } else if (satellitesLeft-- > 0) {
        Map<String, Value> values = values(line, types.get(line.charAt(0)));
        rows.get(rows.size() - 1).satellites().put(line.substring(0, 3).replace(' ', '0'), values);
      }
    }
    return rows;
  }

  /** The navigation records in file order. A blank number is NaN. */
  public List<Orbit> orbits() {
    List<Orbit> orbits = new ArrayList<>();
    boolean header = true;
    for (String line : lines(navigationFile)) {
      if (header) {
        header = !line.contains("END OF HEADER");
        continue;
      }
      boolean first = line.charAt(0) != ' ';
      if (first) {
        String satellite = line.substring(0, 3).replace(' ', '0');
        orbits.add(new Orbit(satellite, time(line.substring(4, 23)), new ArrayList<>()));
      }
      for (int column = first ? 23 : 4; column < 80; column += 19) {
        String number = columns(line, column, 19);
        double value = number == null ? Double.NaN : Double.parseDouble(number.replace('D', 'E'));
        orbits.get(orbits.size() - 1).values().add(value);
      }
    }
    return orbits;
  }

  private static Map<String, Value> values(String line, List<String> types) {
    Map<String, Value> values = new LinkedHashMap<>();
    for (int i = 0; i < types.size(); i++) {
      String number = columns(line, 3 + 16 * i, 14);
      String flags = columns(line, 17 + 16 * i, 1);
      if (number != null) {
        int lossOfLock = flags == null ? 0 : Integer.parseInt(flags);
        values.put(types.get(i), new Value(Double.parseDouble(number), lossOfLock));
      }
    }
    return values;
  }

  private static @Nullable String columns(String line, int start, int width) {
    int length = line.length();
    String text = line.substring(Math.min(start, length), Math.min(start + width, length)).trim();
    return text.isEmpty() ? null : text;
  }

  private static LocalDateTime time(String text) {
    double[] parts = words(text).stream().mapToDouble(Double::parseDouble).toArray();
    return LocalDateTime.of(
            (int) parts[0], (int) parts[1], (int) parts[2], (int) parts[3], (int) parts[4])
        .plusNanos(Math.round(parts[5] * 1e9));
  }

  private static List<String> words(String text) {
    return List.of(text.trim().split(" +"));
  }

  private static List<String> lines(Path file) {
    try {
      return Files.exists(file) ? Files.readAllLines(file, StandardCharsets.ISO_8859_1) : List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
