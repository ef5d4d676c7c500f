package dev.sigmawatch.cli;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.Ecef;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.notation.Times;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Scenario;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code simulate} that describe the station. */
final class ScenarioOptions {
  @Option(
      names = "--fault",
      paramLabel = "WHO:KIND=SIZE@START[+LENGTH]",
      description =
          "A fault, written as for --inject: replay --help lists the kinds. Here nominal and burst are multiples of the default curve. Repeatable.")
  private List<String> faults = new ArrayList<>();

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Seeds the noise and the cycle slips (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Option(
      names = "--start",
      paramLabel = "TIME",
      description =
          "The first epoch in GPS time, as 2025-01-06 or 2025-01-06T12:00:00, or now (default: now when paced, else 2025-01-06).")
  private @Nullable String start;

  @Option(
      names = "--interval",
      paramLabel = "DURATION",
      converter = Converters.Seconds.class,
      description = "The time between epochs (default: ${DEFAULT-VALUE} s).")
  private double intervalSeconds = 1;

  @Option(
      names = "--systems",
      paramLabel = "LETTERS",
      description = "G GPS, R GLONASS, E Galileo, C BeiDou, J QZSS (default: ${DEFAULT-VALUE}).")
  private String systems = "GRECJ";

  @Option(
      names = "--satellites",
      paramLabel = "N",
      description = "The most satellites tracked at once (default: ${DEFAULT-VALUE}).")
  private int satellites = 30;

  @Option(
      names = "--position",
      paramLabel = "LAT,LON,HEIGHT",
      description =
          "The antenna in degrees and metres, or as X,Y,Z in ECEF metres (default: at 35 N, 135 E).")
  private Ecef position = Scenario.DEFAULT_POSITION;

  @Option(
      names = "--noise",
      paramLabel = "RATIO",
      description =
          "The code noise as a multiple of the default curve (default: ${DEFAULT-VALUE}).")
  private double noiseRatio = 1;

  @Option(
      names = "--multipath",
      paramLabel = "DURATION",
      converter = Converters.Seconds.class,
      description =
          "The multipath time constant, 0 for independent noise (default: ${DEFAULT-VALUE} s).")
  private double multipathSeconds = 100;

  @Option(
      names = "--slips",
      paramLabel = "RATE",
      description = "Flagged cycle slips per satellite and hour (default: ${DEFAULT-VALUE}).")
  private double slipsPerHour = 0.1;

  @Option(
      names = "--clock-steps",
      paramLabel = "DURATION",
      converter = Converters.Seconds.class,
      description = "Step the receiver's clock by 1 ms this often (default: never).")
  private double clockStepSeconds;

  /** The value, if it lies within the limits. */
  static double within(String option, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
      throw new BadInputException(option + " must be from " + plain(min) + " to " + plain(max));
    }
    return value;
  }

  List<Fault> faults() {
    return faults.stream().map(Fault::parse).toList();
  }

  Scenario scenario(boolean paced) {
    double millis = within("--interval", intervalSeconds, 0.01, 3600) * 1000;
    if (Math.abs(millis - Math.rint(millis)) > 1e-6) {
      throw new BadInputException("--interval must be a whole number of milliseconds");
    }
    return new Scenario()
        .seed(seed)
        .start(start(paced))
        .intervalSeconds(intervalSeconds)
        .position(position)
        .systems(systems())
        .satellites((int) within("--satellites", satellites, 1, 64))
        .noiseRatio(within("--noise", noiseRatio, 0, 10_000))
        .multipathSeconds(within("--multipath", multipathSeconds, 0, 86_400))
        .slipsPerHour(within("--slips", slipsPerHour, 0, 3600))
        .clockStepSeconds(
            clockStepSeconds == 0 ? 0 : within("--clock-steps", clockStepSeconds, 10, 1e7))
        .faults(faults());
  }

  private GpsTime start(boolean paced) {
    if (start == null && !paced) {
      return Scenario.DEFAULT_START;
    }
    if (start == null || start.equalsIgnoreCase("now")) {
      return GpsTime.ofUtc(Instant.now().truncatedTo(ChronoUnit.SECONDS).plusSeconds(1));
    }
    GpsTime time;
    try {
      time = Times.parse(start);
    } catch (BadInputException e) {
      throw new BadInputException("--start is a time or now: " + e.getMessage(), e);
    }
    // BeiDou's weeks count from 2006.
    within("the year of --start", time.toCalendar().getYear(), 2007, 2099);
    return GpsTime.ofCalendar(time.toCalendar().truncatedTo(ChronoUnit.MILLIS));
  }

  private List<Constellation> systems() {
    List<Constellation> chosen = new ArrayList<>();
    for (char letter : systems.replace(",", "").toUpperCase(Locale.ROOT).toCharArray()) {
      Constellation constellation = Constellation.ofLetter(letter);
      if (constellation == null) {
        chosen.clear();
        break;
      }
      chosen.add(constellation);
    }
    if (chosen.isEmpty()) {
      throw new BadInputException("--systems takes one or more of the letters GRECJ, as in GE");
    }
    return chosen;
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
