package dev.sigmawatch.cli;

import dev.sigmawatch.diagnostic.BadInputException;
import dev.sigmawatch.integrity.Design;
import dev.sigmawatch.integrity.DesignStudy;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.MonitorSettings;
import dev.sigmawatch.integrity.Thresholds;
import dev.sigmawatch.notation.Durations;
import dev.sigmawatch.replay.ModelledStation;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The settings that {@code design} studies. The ranges are those of the configuration file. */
final class DesignOptions {
  @Option(
      names = "--buffer-ratio",
      paramLabel = "R",
      description = "The published sigma over the nominal one (default 1.5).")
  private @Nullable Double bufferRatio;

  @Option(
      names = "--mtbs",
      paramLabel = "HOURS|exp",
      description =
          "Mean time between rises of code noise; exp (default) grows with the fault's size.")
  private @Nullable String mtbs;

  @Option(
      names = "--false-alarm",
      paramLabel = "P",
      description = "False-alarm probability per sample and satellite (default 1e-6).")
  private @Nullable Double falseAlarm;

  @Option(
      names = "--head-start",
      paramLabel = "F",
      description = "Where a CUSUM starts, as a fraction of its threshold (default 0).")
  private @Nullable Double headStart;

  @Option(
      names = "--sample-period",
      paramLabel = "DURATION",
      converter = Converters.Seconds.class,
      description =
          "Time between tested samples (default 200 s; 30 s data gives 210). With --model, at least that of its data.")
  private @Nullable Double samplePeriod;

  @Option(
      names = "--design-fault-ratio",
      paramLabel = "R",
      description = "The growth of sigma that the CUSUM is tuned for (default 2).")
  private @Nullable Double designFaultRatio;

  @Option(
      names = "--fault-free-risk",
      paramLabel = "P",
      description = "Integrity risk allowed without a fault (default 6e-6).")
  private @Nullable Double faultFreeRisk;

  @Option(
      names = "--monitor-risk",
      paramLabel = "P",
      description =
          "The integrity budget for a rise of noise that is not yet detected (default 1e-6).")
  private @Nullable Double monitorRisk;

  @Option(
      names = "--gate",
      paramLabel = "SIGMAS",
      description = "A satellite is withheld at any epoch whose noise exceeds this (default 4.5).")
  private @Nullable Double gate;

  @Option(
      names = "--cap",
      paramLabel = "Z2",
      description =
          "The upper limit on one sample's z squared in the CUSUM (default: that of --model, else no cap).")
  private @Nullable Double cap;

  @Option(
      names = "--satellites",
      paramLabel = "N",
      description = "The number of satellites in view (default 30).")
  private int satellites = 30;

  @Option(
      names = "--fault-ratios",
      paramLabel = "R",
      split = ",",
      defaultValue = "1.3,1.5,2,3,5,7",
      description = "The tables' rows, as true over nominal sigma (default ${DEFAULT-VALUE}).")
  private List<Double> faultRatios;

  /** Studies these settings; with a station, at its model's sample period and cap. */
  DesignStudy study(
      MonitorSettings monitor, IntegritySettings integrity, @Nullable ModelledStation station) {
    within("--satellites", satellites, 2, 200);
    IntegrityCase studied =
        station != null
            ? station.integrityCase()
            : Design.evaluate(monitor, integrity, monitor.samplePeriodSeconds());
    if (cap != null) {
      within("--cap", cap, Thresholds.leastCap(monitor), Thresholds.NO_CAP);
      studied = Design.evaluate(monitor, integrity, studied.samplePeriodSeconds(), cap);
    }
    return new DesignStudy(studied, satellites);
  }

  List<Double> faultRatios() {
    return faultRatios.stream().map(ratio -> within("--fault-ratios", ratio, 1, 1e6)).toList();
  }

  /** The configuration's settings, with these options overriding them. */
  MonitorSettings monitor(MonitorSettings base) {
    return new MonitorSettings(
        base.elevationMaskDeg(),
        or(base.samplePeriodSeconds(), "--sample-period", samplePeriod, 0.1, 3600),
        or(base.designFaultRatio(), "--design-fault-ratio", designFaultRatio, 1.05, 100),
        or(base.falseAlarmPerSample(), "--false-alarm", falseAlarm, 1e-12, 0.1),
        or(base.headStart(), "--head-start", headStart, 0, 0.99),
        base.fast(),
        base.station(),
        base.carrier(),
        base.signalPairs(),
        or(base.gateSigmas(), "--gate", gate, 2, 100),
        base.smoothingSeconds());
  }

  IntegritySettings integrity(IntegritySettings base) {
    return new IntegritySettings(
        or(base.bufferRatio(), "--buffer-ratio", bufferRatio, 1, 100),
        or(base.faultFreeRisk(), "--fault-free-risk", faultFreeRisk, 1e-15, 0.1),
        or(base.monitorRisk(), "--monitor-risk", monitorRisk, 1e-15, 0.1),
        mtbs == null ? base.mtbsHours() : mtbsHours(mtbs),
        base.acceptUnmetBudget(),
        base.maxClockOffsetSeconds(),
        base.verticalAlertLimitMeters(),
        base.horizontalAlertLimitMeters());
  }

  private static @Nullable Double mtbsHours(String text) {
    if (text.equalsIgnoreCase("exp")) {
      return null;
    }
    double hours;
    try {
      hours = Durations.parseHours(text);
    } catch (BadInputException e) {
      throw new BadInputException("--mtbs takes exp or a duration: " + e.getMessage(), e);
    }
    return within("--mtbs", hours, 0.01, 1e12);
  }

  private static double or(
      double fallback, String option, @Nullable Double value, double min, double max) {
    return value == null ? fallback : within(option, value, min, max);
  }

  private static double within(String option, double value, double min, double max) {
    if (!(value >= min && value <= max)) {
      throw new BadInputException(
          option + " must be from " + plain(min) + " to " + plain(max) + ", not " + plain(value));
    }
    return value;
  }

  private static String plain(double value) {
    return Double.toString(value).replaceFirst("\\.0(?!\\d)", "").replace('E', 'e');
  }
}
