package dev.sigmawatch.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.Decoding;
import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.Epoch;
import dev.sigmawatch.gnss.SatelliteObservations;
import dev.sigmawatch.orbit.Horizon;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.testing.Convbin;
import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What RTKLIB makes of {@code replay --relay}, beside what it makes of the input. */
class RtklibRoverTest {
  private static final LocalDateTime START = Scenario.DEFAULT_START.toCalendar();
  private static final String MODEL = "src/test/resources/simulated-site-model.yaml";

  /** With {@code -Drelay.interval=1} it gives the figures of docs/validation.md. */
  private static final int INTERVAL_SECONDS = Integer.getInteger("relay.interval", 10);

  private static final Horizon ROVER =
      new Horizon(new Horizon(Scenario.DEFAULT_POSITION).moved(new Enu(2000, 0, 0)));
  private static final int FIXED = 1;
  private static final int DGPS = 4;

  @TempDir static Path shared;
  private static Convbin rover;
  @TempDir Path folder;

  private record Fix(long second, Ecef position, int quality) {}

  private static Path simulate(Path file, Object... options) {
    List<Object> command =
        new ArrayList<>(
            List.of(
                "simulate",
                "--duration",
                1800,
                "--interval",
                INTERVAL_SECONDS,
                "--systems",
                "GE",
                "--out",
                file));
    command.addAll(List.of(options));
    assertThat(Outcome.ofCommand(command.toArray()).status()).isZero();
    return file;
  }

  private static Convbin rover() {
    if (rover == null) {
      Ecef at = ROVER.origin();
      Path file =
          simulate(
              shared.resolve("rover.rtcm3"),
              "--seed",
              2,
              "--position=" + at.xMeters() + "," + at.yMeters() + "," + at.zMeters());
      rover = Convbin.ofRtcm3(file, START, shared);
    }
    return rover;
  }

  /** The base's position is the one in its RINEX header, which convbin takes from message 1005. */
  private List<Fix> solve(Convbin moving, Convbin base, String... options) throws IOException {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "ant2-postype=rinexhead",
                "pos1-navsys=9",
                "pos1-elmask=10",
                "pos1-tropopt=saas",
                "out-solformat=xyz",
                "out-timeform=tow"));
    lines.addAll(List.of(options));
    Path solution = folder.resolve("rover.pos");
    Outcome solved =
        Outcome.ofProgram(
            Needs.program("rnx2rtkp"),
            "-k",
            Files.write(folder.resolve("rover.conf"), lines),
            "-ti",
            INTERVAL_SECONDS,
            "-o",
            solution,
            moving.observationFile(),
            base.observationFile(),
            base.navigationFile());
    assertThat(solved.status()).isZero();
    return Files.readAllLines(solution).stream()
        .filter(line -> !line.startsWith("%"))
        .map(line -> Stream.of(line.trim().split(" +")).mapToDouble(Double::parseDouble).toArray())
        .map(row -> new Fix(Math.round(row[1]), new Ecef(row[2], row[3], row[4]), (int) row[5]))
        .toList();
  }

  /** Returns the status lines by second of the week. */
  private Map<Long, JsonNode> relay(Path input, Object... options) throws IOException {
    List<Object> command =
        new ArrayList<>(
            List.of("replay", input, "--json", "--relay", folder.resolve("relayed.rtcm3")));
    command.addAll(List.of(options));
    Outcome outcome = Outcome.ofCommand(command.toArray());
    assertThat(outcome.status()).as(outcome.err()).isZero();
    Map<Long, JsonNode> statuses = new TreeMap<>();
    for (JsonNode line :
        new ObjectMapper()
            .readerFor(JsonNode.class)
            .<JsonNode>readValues(outcome.out())
            .readAll()) {
      if (line.path("type").asText().equals("status")) {
        statuses.put(Math.round(line.get("gps_tow_s").asDouble()), line);
      }
    }
    return statuses;
  }

  private Convbin relayed(LocalDateTime start) {
    return Convbin.ofRtcm3(folder.resolve("relayed.rtcm3"), start, folder);
  }

  private Path quickConfig() throws IOException {
    return Files.writeString(
        folder.resolve("quick.yaml"),
        "monitor: {sample_period_s: 5, station: off}\nrelay: {require: available}");
  }

  /** MSM comes back exactly. Others are rounded to MSM7's 0.6 mm of code and 0.14 mm of phase. */
  @ParameterizedTest
  @CsvSource({
    "rtcm/20221213-010900.rtcm, 2022-12-13T01:09, 0,",
    "rtcm/testglo.rtcm3, 2009-12-18T23:00, 0.0011,",
    "ubx/pygpsdata_testobsnavdata.log, 2026-04-13T12:00, 0.0011, '53.45066,-2.24036,80'"
  })
  void convbinReadsTheSameValuesAsFromTheInput(
      String name, LocalDateTime start, double tolerance, String position) throws IOException {
    Path input = Needs.recording(name);
    List<Object> options =
        new ArrayList<>(List.of("--config", quickConfig(), "--date", start.toLocalDate()));
    options.addAll(position == null ? List.of() : List.of("--position", position));
    relay(input, options.toArray());
    boolean ubx = name.startsWith("ubx");
    assertThat(
            compare(
                relayed(start),
                ubx ? Convbin.ofUbx(input, folder) : Convbin.ofRtcm3(input, start, folder),
                tolerance,
                ubx))
        .isGreaterThan(500);
  }

  /** Returns the number of values compared. */
  private static int compare(Convbin sent, Convbin input, double tolerance, boolean ubx) {
    Map<LocalDateTime, Convbin.Row> given = new HashMap<>();
    input.epochs().forEach(row -> given.put(row.time(), row));
    int count = 0;
    for (Convbin.Row row : sent.epochs()) {
      for (String satellite : row.satellites().keySet()) {
        Map<String, Convbin.Value> original = given.get(row.time()).satellites().get(satellite);
        for (Map.Entry<String, Convbin.Value> value : row.satellites().get(satellite).entrySet()) {
          String type = value.getKey();
          Convbin.Value before = original.get(type);
          if (before == null && ubx && type.startsWith("L")) {
            continue; // RTKLIB discards a u-blox phase whose stated sigma is large.
          }
          assertThat(before).as("%s %s among %s", satellite, type, original.keySet()).isNotNull();
          double difference = value.getValue().value() - before.value();

          assertThat(difference)
              .as("%s %s at %s", satellite, type, row.time())
              .isCloseTo(0, within(tolerance));
          assertThat(value.getValue().lossOfLock() & before.lossOfLock())
              .as("flags of %s %s at %s", satellite, type, row.time())
              .isEqualTo(before.lossOfLock());
          count++;
        }
      }
    }
    System.out.println(count + " values of " + input.observationFile().getFileName() + " agree");
    return count;
  }

  @Test
  void aRealBaseKeepsItsValuesAndMessagesAndFixesAsTheInputDoes() throws IOException {
    Path input = Needs.recording("rtcm/dropped-packets-STR24.rtcm3");
    LocalDateTime start = LocalDateTime.of(2018, 7, 12, 12, 0);
    Path config = Files.writeString(folder.resolve("a.yaml"), "relay: {require: available}");
    relay(input, "--config", config, "--to", INTERVAL_SECONDS == 1 ? "23:59:59" : "23:45");
    Convbin raw = Convbin.ofRtcm3(input, start, folder);
    Convbin sent = relayed(start);
    assertThat(compare(sent, raw, 0, false)).isGreaterThan(25_000);
    assertThat(framesOtherThanMsm7(folder.resolve("relayed.rtcm3")))
        .hasSizeGreaterThan(50)
        .allMatch(Files.readString(input, StandardCharsets.ISO_8859_1)::contains);
    assertFixesAlike(Convbin.ofRtcm3(secondReceiver(input), start, folder), raw, sent);
  }

  /**
   * A rover on the same antenna. It needs other ambiguities, as RTKLIB cannot fix those of zero.
   */
  private Path secondReceiver(Path recording) throws IOException {
    Random random = new Random(1);
    RtcmEncoder encoder = RtcmEncoder.forRelay();
    List<byte[]> frames = new ArrayList<>();
    for (Epoch epoch : new Decoding().read(recording).epochs) {
      List<SatelliteObservations> all = new ArrayList<>();
      for (SatelliteObservations one : epoch.satellites()) {
        all.add(
            new SatelliteObservations(
                one.satellite(),
                one.glonassChannel(),
                one.observations().stream()
                    .map(
                        signal ->
                            signal.withCode(signal.codeMeters() + 0.3 * random.nextGaussian()))
                    .map(
                        signal ->
                            signal.withPhase(
                                signal.phaseCycles()
                                    + one.satellite().number()
                                    + 0.01 * random.nextGaussian()))
                    .toList()));
      }
      frames.add(encoder.epoch(epoch.withSatellites(all)));
    }
    return Files.write(folder.resolve("second.rtcm3"), Decoding.join(frames));
  }

  @Test
  void aRoverTwoKilometresAwayFixesAsItDoesOnTheInput() throws IOException {
    Path input = simulate(folder.resolve("base.rtcm3"));
    relay(input, "--model", MODEL);
    assertFixesAlike(rover(), Convbin.ofRtcm3(input, START, folder), relayed(START));
  }

  private static Set<String> framesOtherThanMsm7(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    Set<String> frames = new HashSet<>();
    int length;
    for (int at = 0; at < bytes.length; at += length) {
      length = 6 + (int) Bits.unsigned(bytes, 8 * at + 14, 10);
      long type = Bits.unsigned(bytes, 8 * at + 24, 12);
      if (type < 1077 || type > 1127) {
        frames.add(new String(bytes, at, length, StandardCharsets.ISO_8859_1));
      }
    }
    return frames;
  }

  private void assertFixesAlike(Convbin moving, Convbin raw, Convbin sent) throws IOException {
    String[] kinematic = {"pos1-posmode=kinematic", "pos1-frequency=l1+l2", "pos2-maxage=0.5"};
    Map<Long, Fix> direct = new HashMap<>();
    solve(moving, raw, kinematic).forEach(fix -> direct.put(fix.second, fix));
    List<Fix> fixes =
        solve(moving, sent, kinematic).stream().filter(fix -> fix.quality <= 2).toList();
    List<Fix> fixed = fixes.stream().filter(fix -> fix.quality == FIXED).toList();
    long fixedDirectly =
        fixes.stream().filter(fix -> direct.get(fix.second).quality == FIXED).count();
    double apartMeters =
        fixed.stream()
            .filter(fix -> direct.get(fix.second).quality == FIXED)
            .mapToDouble(fix -> fix.position.distanceMeters(direct.get(fix.second).position))
            .max()
            .orElseThrow();
    System.out.printf(
        "RTK: of %d epochs %d fixed, and %d on the input; at most %.4f m apart%n",
        fixes.size(), fixed.size(), fixedDirectly, apartMeters);
    assertThat((double) fixed.size())
        .isGreaterThan(0.95 * fixedDirectly)
        .isGreaterThan(0.9 * fixes.size());
    assertThat(apartMeters).isLessThan(0.01);
  }

  private List<Fix> dgps(Convbin base) throws IOException {
    return solve(rover(), base, "pos1-posmode=dgps", "pos1-frequency=l1").stream()
        .filter(fix -> fix.quality == DGPS)
        .toList();
  }

  private static double vertical(Fix fix) {
    return Math.abs(ROVER.offsetTo(fix.position).upMeters());
  }

  private static double horizontal(Fix fix) {
    Enu error = ROVER.offsetTo(fix.position);
    return Math.hypot(error.eastMeters(), error.northMeters());
  }

  private static double worst(List<Fix> fixes, ToDoubleFunction<Fix> error) {
    return fixes.stream().mapToDouble(error).max().orElseThrow();
  }

  @Test
  void aDgpsRoverStaysWithinTheLevelWhateverTheBaseDoes() throws IOException {
    List<Fix> healthy =
        dgps(Convbin.ofRtcm3(simulate(folder.resolve("base.rtcm3")), START, folder));
    double ownVertical = worst(healthy, RtklibRoverTest::vertical);
    double ownHorizontal = worst(healthy, RtklibRoverTest::horizontal);
    System.out.printf("healthy: %.1f m, %.1f m%n", ownVertical, ownHorizontal);
    for (String fault :
        List.of(
            "G27:step=30@900",
            "G27:ramp=0.03@900",
            "G27:nominal=10@900",
            "all:nominal=10@900",
            "G27:freeze@900",
            "all:freeze@900")) {
      Path input = simulate(folder.resolve("base.rtcm3"), "--fault", fault);
      Map<Long, JsonNode> statuses = relay(input, "--model", MODEL);
      // RTKLIB goes on with the last epoch for up to 30 s, and so does its level here.
      TreeMap<Long, JsonNode> levels = new TreeMap<>(statuses);
      levels.values().removeIf(status -> status.get("vpl_m").isNull());
      List<Fix> fixes = dgps(relayed(START));
      List<Fix> raw = dgps(Convbin.ofRtcm3(input, START, folder));
      double share =
          worst(
              fixes,
              fix -> {
                JsonNode status =
                    levels.floorEntry(Math.max(fix.second, levels.firstKey())).getValue();
                return Math.max(
                    vertical(fix) / (status.get("vpl_m").asDouble() + ownVertical),
                    horizontal(fix) / (status.get("hpl_m").asDouble() + ownHorizontal));
              });
      System.out.printf(
          "%s: raw %.1f m, %.1f m in %d fixes; relayed %.1f m, %.1f m in %d fixes, %.2f of the bound%n",
          fault,
          worst(raw, RtklibRoverTest::vertical),
          worst(raw, RtklibRoverTest::horizontal),
          raw.size(),
          worst(fixes, RtklibRoverTest::vertical),
          worst(fixes, RtklibRoverTest::horizontal),
          fixes.size(),
          share);
      assertThat(share).as(fault).isLessThan(1);
      assertThat(fixes.size() * INTERVAL_SECONDS)
          .as(fault)
          .isGreaterThan(fault.startsWith("all") ? 400 : 1300);
    }
  }
}
