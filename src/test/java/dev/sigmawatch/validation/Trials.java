package dev.sigmawatch.validation;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.replay.Baseline;
import dev.sigmawatch.replay.Detection;
import dev.sigmawatch.simulation.Fault;
import dev.sigmawatch.simulation.Faults;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Fault injections into one recording under one model. */
record Trials(Recorded data, NoiseModel model, Baseline baseline) {
  Trials(Recorded data, NoiseModel model) {
    this(data, model, Recorded.replay(model).baseline(data));
  }

  /** Replays until so many seconds after the fault's start. */
  Detection inject(Fault fault, double seconds) {
    return watch(fault, seconds, new Detection(fault));
  }

  /** The same, but with what every monitor finds on any satellite. */
  Detection injectAndWatchAll(Fault fault, double seconds) {
    return watch(
        fault,
        seconds,
        new Detection(Faults.lasting(null, fault.kind(), fault.size(), fault.startSeconds())));
  }

  private Detection watch(Fault fault, double seconds, Detection detection) {
    Recorded.replay(model)
        .runWithTrueErrors(
            List.of(fault),
            baseline,
            data.until(fault.startSeconds() + seconds),
            detection::add,
            notice -> {});
    return detection;
  }

  /** Infinite for a fault that this monitor did not find. */
  static double seconds(Detection detection, String monitor) {
    Detection.Finding finding = findings(detection).get(monitor);
    return finding == null ? Double.POSITIVE_INFINITY : finding.seconds();
  }

  /** The upper one of an even count. */
  static double median(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  /** Prints a figure that docs/validation.md quotes. */
  static void report(String pattern, Object... values) {
    System.out.println("validation: " + Text.format(pattern, values));
  }

  /** A fault's first findings, by detector. */
  static Map<String, Detection.Finding> findings(Detection detection) {
    return detection.firstFindings().stream()
        .collect(Collectors.toMap(one -> one.event().detector(), one -> one));
  }
}
