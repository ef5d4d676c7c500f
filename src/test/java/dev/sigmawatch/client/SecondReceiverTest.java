package dev.sigmawatch.client;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.Enu;
import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.integrity.AirborneNoise;
import dev.sigmawatch.integrity.Approach;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.monitor.Bench;
import dev.sigmawatch.monitor.StationReport;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.orbit.Horizon;
import dev.sigmawatch.publish.Mode;
import dev.sigmawatch.publish.guidance.GuidanceMessages;
import dev.sigmawatch.publish.guidance.Message;
import dev.sigmawatch.replay.CampaignFault;
import dev.sigmawatch.replay.CampaignFaults;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.Simulator;
import java.nio.charset.StandardCharsets;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * A receiver 2 km from the station, with its own noise and clock, solves its position through the C
 * client from a status that is one epoch old. {@code -DroverOnsets=N} runs the long form: N onsets,
 * faster data, longer faults, and a solution at every epoch.
 */
class SecondReceiverTest {
  private static final int ONSETS = Integer.getInteger("roverOnsets", 1);
  private static final boolean LONG = Integer.getInteger("roverOnsets") != null;
  private static final int INTERVAL_SECONDS = LONG ? 10 : 20;
  private static final int ONSET_SECONDS = 700;
  private static final int END_SECONDS = ONSET_SECONDS + (LONG ? 3600 : 1800);

  /** The short form solves at so many epochs from the onset, and then at one in so many. */
  private static final int STRIDE = LONG ? 1 : 8;

  /** It lands to the west, and its limits hide no error. */
  private static final Approach APPROACH =
      new Approach("rwy27", 270, 3, 1000, 1000, AirborneNoise.STANDARD, 0, 0, 150);

  private static final Ecef ROVER =
      new Horizon(Scenario.DEFAULT_POSITION).moved(new Enu(1600, -1200, 0));

  private static final double K_FF = 4.526;

  private static NoiseModel model;
  private static Message hello;
  private static DrivenClient client;

  /** The errors on the approach's axes, over the epochs that were solved. */
  private static final class Errors {
    /** The error over its level, on the worse axis. */
    final DoubleSummaryStatistics ratio = new DoubleSummaryStatistics();

    // Of squares.
    final DoubleSummaryStatistics vertical = new DoubleSummaryStatistics();
    final DoubleSummaryStatistics lateral = new DoubleSummaryStatistics();
    final DoubleSummaryStatistics verticalLevel = new DoubleSummaryStatistics();

    void add(Ecef solved, ClientLevels levels) {
      Enu error = new Horizon(ROVER).offsetTo(solved);
      double up = Math.abs(error.upMeters() - error.eastMeters() * Math.tan(Math.toRadians(3)));
      double across = Math.abs(error.northMeters());
      ratio.accept(Math.max(up / levels.verticalMeters(), across / levels.horizontalMeters()));
      vertical.accept(up * up);
      lateral.accept(across * across);
      verticalLevel.accept(levels.verticalMeters() * levels.verticalMeters());
    }

    /** Whether the vertical RMS is within the sigma that the level stands for. */
    boolean isWithinSigma() {
      return Math.sqrt(vertical.getAverage()) <= Math.sqrt(verticalLevel.getAverage()) / K_FF;
    }

    @Override
    public String toString() {
      return "%d epochs, worst ratio %.3f, RMS %.2f m vertical and %.2f m lateral, under a VPL of %.1f m"
          .formatted(
              ratio.getCount(),
              ratio.getMax(),
              Math.sqrt(vertical.getAverage()),
              Math.sqrt(lateral.getAverage()),
              Math.sqrt(verticalLevel.getAverage()));
    }
  }

  /** One stretch of sky, with what the rover measured in it. */
  private record Flight(int onset, Rover rover, List<Rover.Codes> codes) {
    static Flight at(int onset) {
      Scenario own = sky(onset).seed(100 + onset).position(ROVER).clockStepSeconds(700);
      Rover rover = new Rover(new Simulator(own), 100.0 / INTERVAL_SECONDS);
      return new Flight(
          onset,
          rover,
          Stream.generate(rover::next).limit(END_SECONDS / INTERVAL_SECONDS + 1).toList());
    }

    /** High satellites, which stay in view and carry most of the weight. */
    List<Satellite> targets() {
      return new Simulator(sky(onset)).highestFor(END_SECONDS);
    }
  }

  @BeforeAll
  static void calibrate() {
    client = new CompiledClient();
    client.configure(APPROACH.id(), null);
    model = Bench.calibrate(sky(-5).seed(99), 86_400).model();
    hello =
        GuidanceMessages.hello(
            Mode.REPLAY,
            Map.of("ref1", List.of(APPROACH)),
            MonitorSettings.DEFAULTS,
            IntegritySettings.DEFAULTS);
  }

  @AfterAll
  static void close() {
    if (client != null) {
      client.close();
    }
  }

  @Test
  void staysWithinTheLevelsUnderEachFaultOfTheCampaign() {
    List<Flight> flights = Stream.iterate(0, n -> n + 1).limit(ONSETS).map(Flight::at).toList();
    DoubleSummaryStatistics all = new DoubleSummaryStatistics();
    for (CampaignFault row : CampaignFaults.all()) {
      Errors errors = new Errors();
      for (Flight flight : flights) {
        fly(
            flight,
            CampaignFaults.at(row, row.fromStart() ? 0 : ONSET_SECONDS, flight.targets()),
            null,
            errors);
      }
      System.out.println(row + ": " + errors);
      assertThat(errors.ratio.getMax()).as("%s", row).isLessThanOrEqualTo(1);
      if (row.extent() == CampaignFault.Extent.ONE) {
        assertThat(errors.ratio.getCount())
            .as("%s leaves a service", row)
            .isGreaterThanOrEqualTo(
                ONSETS * (END_SECONDS - ONSET_SECONDS) / INTERVAL_SECONDS / STRIDE / 2);
      }
      all.combine(errors.ratio);
    }
    System.out.printf("All faults: %d epochs, worst ratio %.3f%n", all.getCount(), all.getMax());
  }

  @Test
  void isAccurateOnAHealthyStationAndNotWithWrongCorrections() {
    String highest = Flight.at(0).targets().get(0).toString();
    Errors healthy = healthy("Healthy", null);
    Errors zero = healthy("All zero", (id, entry) -> entry.put("correction_m", 0));
    Errors negated =
        healthy(
            "Wrong sign",
            (id, entry) -> entry.put("correction_m", -entry.get("correction_m").asDouble()));
    Errors shifted =
        healthy(
            "One wrong by 30 m",
            (id, entry) ->
                entry.put(
                    "correction_m",
                    entry.get("correction_m").asDouble() + (id.equals(highest) ? 30 : 0)));

    assertThat(healthy.ratio.getCount()).isGreaterThan(15);
    assertThat(healthy.ratio.getMax()).isLessThan(1);
    assertThat(healthy.isWithinSigma()).as("%s", healthy).isTrue();
    assertThat(List.of(zero, negated, shifted))
        .allMatch(wrong -> wrong.ratio.getMax() > 1 && !wrong.isWithinSigma());
  }

  private static Errors healthy(String name, BiConsumer<String, ObjectNode> edit) {
    Errors errors = new Errors();
    for (int onset = 0; onset < (edit == null ? 4 * ONSETS : 1); onset++) {
      fly(Flight.at(onset), List.of(), edit, errors);
    }
    System.out.println(name + ": " + errors);
    return errors;
  }

  /**
   * {@code edit} changes each corrected satellite's entry on its way to the client; null for none.
   */
  private static void fly(
      Flight flight, List<Fault> faults, BiConsumer<String, ObjectNode> edit, Errors errors) {
    Bench station = new Bench(sky(flight.onset).seed(flight.onset).faults(faults), model, APPROACH);
    client.connect(0);
    client.feed(hello.line(0), 0);
    long seq = 1;
    for (int epoch = 0; epoch + 1 < flight.codes.size(); epoch++) {
      StationReport report = station.step(same -> same);
      int sinceOnset = epoch - ONSET_SECONDS / INTERVAL_SECONDS;
      if (sinceOnset < 0 || (sinceOnset > STRIDE && sinceOnset % STRIDE != 0)) {
        continue;
      }
      for (Message message : GuidanceMessages.replayed("ref1", report)) {
        byte[] line = message.line(seq++);
        client.feed(edit == null ? line : edited(line, edit), 0);
      }
      Rover.Codes codes = flight.codes.get(epoch + 1);
      ClientGuidance guidance =
          client.guide(codes.meters().keySet(), 0, codes.time().nanos() / 1e9);
      assertThat(guidance.usability() == Usability.USABLE)
          .isEqualTo(report.approaches().get(0).available());
      if (guidance.usability() == Usability.USABLE) {
        assertThat(report.notAssured()).isEmpty();
        errors.add(flight.rover.solve(codes, guidance.satellites()), guidance.levels());
      }
    }
  }

  private static byte[] edited(byte[] line, BiConsumer<String, ObjectNode> edit) {
    ObjectNode message = ReplayLines.parse(new String(line, StandardCharsets.US_ASCII));
    for (JsonNode entry : message.path("satellites")) {
      if (entry.hasNonNull("correction_m")) {
        edit.accept(entry.get("id").asText(), (ObjectNode) entry);
      }
    }
    return ReplayLines.signed(message, message.get("seq").asLong());
  }

  /** Each onset has its own six hours, and its flight crosses a change of every ephemeris. */
  private static Scenario sky(int onset) {
    return new Scenario()
        .systems(List.of(Constellation.GPS, Constellation.GALILEO))
        .intervalSeconds(INTERVAL_SECONDS)
        .start(Scenario.DEFAULT_START.plusSeconds(onset * 6 * 3600 - 1500));
  }
}
