package dev.sigmawatch.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * The levels by the textbook: a full geometry matrix with a column for each clock, already turned
 * into runway axes, solved by a library's QR. It shares no step with the daemon or the clients.
 *
 * @param raised whether the position check set either level
 */
record TextbookLevels(double verticalMeters, double horizontalMeters, boolean raised) {
  /**
   * @param approach its settings in hello, or null for the station's levels
   */
  static TextbookLevels of(JsonNode status, JsonNode approach, List<String> ids) {
    List<JsonNode> used =
        status
            .get("satellites")
            .valueStream()
            .filter(one -> ids.contains(one.get("id").asText()))
            .toList();
    List<Character> clocks = ids.stream().map(id -> id.charAt(0)).distinct().toList();
    double buffer = status.get("buffer_ratio").asDouble();
    double headingDeg = approach == null ? 0 : approach.get("heading_deg").asDouble();
    RealMatrix whitened = MatrixUtils.createRealMatrix(used.size(), 3 + clocks.size());
    RealVector noise = MatrixUtils.createRealVector(used.size());
    RealVector rest = MatrixUtils.createRealVector(used.size());
    for (int i = 0; i < used.size(); i++) {
      JsonNode one = used.get(i);
      double sigma = one.get("sigma_inflated_m").asDouble();
      double measured = one.get("noise_m").asDouble();
      double open = buffer * one.get("sigma_constant_m").asDouble();
      if (approach != null) {
        double user =
            square(airborne(approach, one)) + square(approach.get("extra_sigma_m").asDouble());
        sigma = Math.sqrt(square(buffer * one.get("sigma_smoothed_m").asDouble()) + user);
        measured = one.get("smoothed_noise_m").asDouble();
        open =
            Math.sqrt(square(buffer * one.get("sigma_smoothed_constant_m").asDouble()) + user / 2);
      }
      double elevation = Math.toRadians(one.get("elevation_deg").asDouble());
      double bearing = Math.toRadians(one.get("azimuth_deg").asDouble() - headingDeg);
      whitened.setEntry(i, 0, -Math.cos(elevation) * Math.cos(bearing) / sigma);
      whitened.setEntry(i, 1, -Math.cos(elevation) * Math.sin(bearing) / sigma);
      whitened.setEntry(i, 2, -Math.sin(elevation) / sigma);
      whitened.setEntry(i, 3 + clocks.indexOf(one.get("id").asText().charAt(0)), 1 / sigma);
      noise.setEntry(i, measured / sigma);
      rest.setEntry(i, open / sigma);
    }
    RealMatrix gains = new QRDecomposition(whitened).getSolver().getInverse();
    RealVector along = gains.getRowVector(0);
    RealVector across = gains.getRowVector(1);
    double slope =
        approach == null ? 0 : Math.tan(Math.toRadians(approach.get("glide_path_deg").asDouble()));
    double k = status.get("k_ff").asDouble();
    double[] vertical =
        terms(k, noise, rest, List.of(gains.getRowVector(2).add(along.mapMultiply(slope))));
    double[] horizontal =
        terms(k, noise, rest, approach == null ? List.of(along, across) : List.of(across));
    return new TextbookLevels(
        Math.max(vertical[0], vertical[1]),
        Math.max(horizontal[0], horizontal[1]),
        vertical[1] > vertical[0] || horizontal[1] > horizontal[0]);
  }

  /** The level of the sigmas, and that of the position check. */
  private static double[] terms(
      double k, RealVector noise, RealVector rest, List<RealVector> axes) {
    double sigma = 0;
    double measured = 0;
    double open = 0;
    for (RealVector axis : axes) {
      sigma = Math.hypot(sigma, axis.getNorm());
      measured = Math.hypot(measured, axis.dotProduct(noise));
      open = Math.hypot(open, axis.ebeMultiply(rest).getNorm());
    }
    return new double[] {k * sigma, measured + k * open};
  }

  /** For the approaches of {@link ReplayLines#APPROACHES}. */
  private static double airborne(JsonNode approach, JsonNode satellite) {
    double degrees = satellite.get("elevation_deg").asDouble();
    double within = Math.max(20, Math.min(70, degrees));
    return switch (approach.get("airborne").asText()) {
      case "table" -> 0.7 + (45 - within) * (within < 45 ? 0.5 : 0.3) / 25;
      case "standard" ->
          satellite.get("airborne_factor").asDouble()
              * Math.sqrt(
                  square(0.13 + 0.53 * Math.exp(-degrees / 10))
                      + square(0.11 + 0.13 * Math.exp(-degrees / 4)));
      case "aad_a" ->
          satellite.get("airborne_factor").asDouble()
              * Math.hypot(
                  0.13 + 0.53 * Math.exp(-degrees / 10), 0.15 + 0.43 * Math.exp(-degrees / 6.9));
      default -> 0;
    };
  }

  private static double square(double value) {
    return value * value;
  }
}
