package dev.sigmawatch.report;

import dev.sigmawatch.calibration.NoiseLog;
import dev.sigmawatch.calibration.NoiseSurvey;
import dev.sigmawatch.noise.NoiseModel;
import dev.sigmawatch.replay.ReplayedEpoch;
import dev.sigmawatch.replay.Tally;
import dev.sigmawatch.simulation.Fault;
import java.util.List;

/** Collects what the figures of a replay draw: the run over time, and its noise. */
public final class ReplayFigures {
  private final NoiseLog noise = new NoiseLog();
  private final RunFigures run = new RunFigures();

  /** Takes the next epoch. */
  public void add(ReplayedEpoch epoch) {
    noise.accept(epoch.report());
    run.add(epoch);
  }

  void addRun(Section page, Tally tally, List<Fault> faults) {
    run.addTo(page, tally, faults);
  }

  void addNoise(Document document, NoiseModel model) {
    NoiseSurvey.of(noise, model).forEach(survey -> NoiseFigures.addTo(document, survey, model));
  }
}
