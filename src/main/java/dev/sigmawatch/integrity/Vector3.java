package dev.sigmawatch.integrity;

/** East, north and up, changed in place because the fits run for every epoch. */
final class Vector3 {
  double east;
  double north;
  double up;

  static Vector3 of(double east, double north, double up) {
    Vector3 vector = new Vector3();
    vector.set(east, north, up);
    return vector;
  }

  void set(double newEast, double newNorth, double newUp) {
    east = newEast;
    north = newNorth;
    up = newUp;
  }

  void clear() {
    set(0, 0, 0);
  }

  /** Adds a multiple of another vector. */
  void add(double factor, Vector3 other) {
    east += factor * other.east;
    north += factor * other.north;
    up += factor * other.up;
  }

  double dot(Vector3 other) {
    return east * other.east + north * other.north + up * other.up;
  }
}
