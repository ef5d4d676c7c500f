package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.Satellite;
import dev.sigmawatch.noise.Measurement;
import java.util.List;

/** Code minus carrier along one arc, several points to a sample period. */
record LoggedArc(Satellite satellite, List<Measurement> points) {}
