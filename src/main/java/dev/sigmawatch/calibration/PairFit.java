package dev.sigmawatch.calibration;

import dev.sigmawatch.noise.PairKey;
import dev.sigmawatch.noise.PairModel;
import java.util.List;

/**
 * The model of one signal pair, with its evidence.
 *
 * @param survey of the data that was kept, against the finished model
 */
public record PairFit(
    PairKey key,
    PairModel model,
    NoiseSurvey survey,
    List<Omission> omissions,
    Forecast forecast) {}
