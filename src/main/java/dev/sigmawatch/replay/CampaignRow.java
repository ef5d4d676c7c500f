package dev.sigmawatch.replay;

import dev.sigmawatch.integrity.DesignStudy;
import dev.sigmawatch.integrity.IntegrityCase;
import dev.sigmawatch.integrity.Risk;
import dev.sigmawatch.simulation.Fault;
import java.util.Comparator;
import java.util.List;

/**
 * One kind and size of fault over all onsets. A figure that cannot be given is NaN.
 *
 * <p>With 20 onsets a mean time, and so a risk, is uncertain by about 15%. Equation 19 takes all
 * noise to have risen, and the fault to be as frequent as one on a single satellite, so it
 * overstates the risk of a fault on three satellites or a constellation.
 *
 * @param responses the trials with an alarm, a withheld satellite or an unavailable station
 * @param medianResponseSeconds until the first of these; NaN unless most trials had one
 * @param alarms the trials with an alarm
 * @param meanAlarmSeconds the time in view without an alarm, summed over all trials and divided by
 *     the alarms. A trial without an alarm thus lengthens the mean instead of being left out
 * @param designSeconds the design's mean time to detect, for a rise of noise
 * @param errors of the available epochs under the fault
 * @param assuredErrors of those that were assured too
 * @param phmi the risk that follows, for a rise of noise
 * @param worstTrial the faults of the trial with the largest error
 */
public record CampaignRow(
    CampaignFault fault,
    int responses,
    double medianResponseSeconds,
    int alarms,
    double meanAlarmSeconds,
    double designSeconds,
    LevelErrors errors,
    LevelErrors assuredErrors,
    double phmi,
    List<Fault> worstTrial) {

  /** A row for each fault. */
  static List<CampaignRow> of(
      List<CampaignFault> faults,
      List<OnsetTrials.Trial> trials,
      IntegrityCase design,
      int satellites,
      double watchSeconds) {
    DesignStudy study = new DesignStudy(design, satellites);
    return faults.stream()
        .map(
            fault ->
                of(
                    fault,
                    trials.stream().filter(trial -> trial.row().equals(fault)).toList(),
                    design,
                    study,
                    watchSeconds))
        .toList();
  }

  private static CampaignRow of(
      CampaignFault fault,
      List<OnsetTrials.Trial> trials,
      IntegrityCase design,
      DesignStudy study,
      double watchSeconds) {
    List<Detection> all = trials.stream().map(OnsetTrials.Trial::detection).toList();
    // NaN, which stands for no response, sorts last.
    double[] responses = all.stream().mapToDouble(Detection::responseSeconds).sorted().toArray();
    int alarms = (int) all.stream().filter(one -> one.firstAlarm() != null).count();
    double unalarmedSeconds = all.stream().mapToDouble(Detection::unalarmedSeconds).sum();
    OnsetTrials.Trial worst =
        trials.stream()
            .max(Comparator.comparingDouble(trial -> trial.detection().errors().worst()))
            .orElseThrow();
    return new CampaignRow(
        fault,
        (int) all.stream().filter(Detection::drewResponse).count(),
        responses[responses.length / 2],
        alarms,
        alarms == 0 ? Double.NaN : unalarmedSeconds / alarms,
        designSeconds(fault, study),
        LevelErrors.sum(all.stream().map(Detection::errors)),
        LevelErrors.sum(all.stream().map(Detection::assuredErrors)),
        fault.kind() == Fault.Kind.NOMINAL ? phmi(fault, all, design, watchSeconds) : Double.NaN,
        worst.faults());
  }

  private static double designSeconds(CampaignFault fault, DesignStudy study) {
    if (fault.kind() != Fault.Kind.NOMINAL) {
      return Double.NaN;
    }
    return fault.extent() == CampaignFault.Extent.ALL
        ? study.stationMttdSeconds(fault.size())
        : study.mttdSeconds(fault.size());
  }

  /**
   * Equation 19, with the measured time in use for the time to detect. If the errors were above
   * their levels for longer than the equation predicts, the measured time above them counts
   * instead.
   */
  private static double phmi(
      CampaignFault fault, List<Detection> trials, IntegrityCase design, double watchSeconds) {
    double periodSeconds = design.samplePeriodSeconds();
    long ended =
        trials.stream()
            .filter(one -> one.firstAlarm() != null)
            .filter(one -> one.exposure().lastInUseSeconds() < watchSeconds - periodSeconds)
            .count();
    if (ended == 0) {
      return Double.NaN;
    }
    Risk risk = new Risk(design.integrity());
    double inUseSeconds = trials.stream().mapToDouble(one -> one.exposure().inUseSeconds()).sum();
    double aboveSeconds = trials.stream().mapToDouble(Detection::exceededSeconds).sum();
    // The paper adds a period, so that the noise that was tested is independent of the error.
    return Math.max(
        risk.phmi(fault.size(), inUseSeconds / ended + periodSeconds),
        risk.exposure(fault.size(), aboveSeconds / ended));
  }
}
