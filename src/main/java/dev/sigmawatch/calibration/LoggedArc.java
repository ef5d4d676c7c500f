package dev.sigmawatch.calibration;

import dev.sigmawatch.noise.Measurement;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import java.util.List;

/** Code minus carrier along one arc, several points to a sample period. */
record LoggedArc(Satellite satellite, List<Measurement> points) {}
