package dev.sigmawatch.report;

import dev.sigmawatch.integrity.DesignStudy;
import dev.sigmawatch.integrity.IntegritySettings;
import dev.sigmawatch.integrity.Risk;
import java.util.Arrays;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The charts of {@code design}: risk and time to detect, and the paper's figures 3 to 5. */
final class DesignFigures {
  private static final List<Double> PAPER_BUFFER_RATIOS = List.of(1.5, 2.0, 3.0);
  private static final Axis FAULT_RATIO =
      Axis.linear("Fault ratio (true sigma / nominal sigma)").from(1).to(7);

  private static final double[] RATIOS =
      IntStream.rangeClosed(50, 350).mapToDouble(i -> i / 50.0).toArray();

  /** The simulated curves are slow to compute, so they have fewer points. */
  private static final double[] SIMULATED_RATIOS = {1.3, 1.4, 1.5, 1.75, 2, 2.5, 3, 4, 5, 6, 7};

  private final DesignStudy study;
  private final IntegritySettings settings;

  DesignFigures(DesignStudy study) {
    this.study = study;
    settings = study.integrityCase().integrity();
  }

  void addOverview(Section page) {
    page.figures(risk(), threeMonitors());
  }

  /** Figure 4 is drawn for the constant MTBS {@code mtbsHours}. */
  void addPaperFigures(Section page, double mtbsHours) {
    String constant = Wording.digits(mtbsHours, 6) + " h";
    page.heading("The paper's figures, for these settings")
        .paragraph(
            "A buffer ratio meets the budget where the"
                + " monitor's curve stays below its requirement."
                + " Figure and equation numbers are those of Khanafseh, Langel, Chan, Joerger and"
                + " Pervan, “Monitoring Measurement Noise Variance for High Integrity"
                + " Applications”.")
        .figures(requirements())
        .figures(
            performance("Figure 4: the monitor with a constant MTBS of " + constant, mtbsHours),
            performance("Figure 5: the monitor with the MTBS of equation 26", null));
  }

  private Chart risk() {
    Risk risk = study.risk();
    double budget = settings.monitorRisk();
    Axis phmi = Axis.log("P(HMI) (probability)").from(budget / 1e4);
    return new Chart("Integrity risk against fault size", FAULT_RATIO, phmi)
        .line("One satellite", RATIOS, map(RATIOS, f -> risk.phmi(f, study.mttdSeconds(f))))
        .dashed(
            "All satellites",
            SIMULATED_RATIOS,
            map(SIMULATED_RATIOS, f -> risk.phmi(f, study.stationMttdSeconds(f))))
        .horizontal("Budget", budget);
  }

  private Chart threeMonitors() {
    Axis minutes = Axis.log("Mean time to detect (min)").to(1e4);
    return new Chart("Time to detect against fault size", FAULT_RATIO, minutes)
        .line("Variance", RATIOS, map(RATIOS, f -> study.mttdSeconds(f) / 60))
        .dashed(
            "Station",
            SIMULATED_RATIOS,
            map(SIMULATED_RATIOS, f -> study.stationMttdSeconds(f) / 60))
        .line("Fast", RATIOS, map(RATIOS, f -> study.fastMttdSeconds(f) / 60));
  }

  private Chart requirements() {
    Axis share = Axis.log("Required MTTD / MTBS (ratio)").to(1);
    Chart chart = new Chart("Figure 3: what the monitor must achieve", FAULT_RATIO, share);
    for (double buffer : bufferRatios()) {
      Risk risk = riskWith(buffer, null);
      chart.dashed(name(buffer), RATIOS, map(RATIOS, f -> required(risk, f) / risk.mtbsSeconds(f)));
    }
    return chart;
  }

  private Chart performance(String title, @Nullable Double mtbsHours) {
    Chart chart = new Chart(title, FAULT_RATIO, Axis.log("Mean time to detect (h)").to(1e4));
    for (double buffer : bufferRatios()) {
      Risk risk = riskWith(buffer, mtbsHours);
      chart.dashed(name(buffer), RATIOS, hours(RATIOS, f -> required(risk, f)));
    }
    return chart.line("CUSUM monitor", RATIOS, hours(RATIOS, study::mttdSeconds));
  }

  private SortedSet<Double> bufferRatios() {
    SortedSet<Double> ratios = new TreeSet<>(PAPER_BUFFER_RATIOS);
    ratios.add(settings.bufferRatio());
    return ratios;
  }

  private Risk riskWith(double bufferRatio, @Nullable Double mtbsHours) {
    return new Risk(
        new IntegritySettings(
            bufferRatio,
            settings.faultFreeRisk(),
            settings.monitorRisk(),
            mtbsHours,
            false,
            null,
            null,
            null));
  }

  private static String name(double bufferRatio) {
    return "Required at buffer " + Wording.digits(bufferRatio, 6);
  }

  private static double required(Risk risk, double faultRatio) {
    Double seconds = risk.requiredMttdSeconds(faultRatio);
    return seconds == null ? Double.NaN : seconds;
  }

  private static double[] hours(double[] ratios, DoubleUnaryOperator seconds) {
    return map(ratios, ratio -> seconds.applyAsDouble(ratio) / Risk.SECONDS_PER_HOUR);
  }

  private static double[] map(double[] values, DoubleUnaryOperator function) {
    return Arrays.stream(values).map(function).toArray();
  }
}
