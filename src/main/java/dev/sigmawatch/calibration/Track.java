package dev.sigmawatch.calibration;

import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.gnss.LookAngles;
import dev.sigmawatch.gnss.Satellite;
import java.util.List;

/** Code minus carrier along one arc, several points to a sample period. */
record Track(Satellite satellite, List<Point> points) {
  record Point(GpsTime time, LookAngles angles, double meters) {
    double elevationDeg() {
      return angles.elevationDeg();
    }
  }
}
