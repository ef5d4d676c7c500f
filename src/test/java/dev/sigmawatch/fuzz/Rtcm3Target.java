package dev.sigmawatch.fuzz;

import dev.sigmawatch.format.Bits;
import dev.sigmawatch.format.rtcm.RtcmEncoder;
import dev.sigmawatch.format.rtcm.Streams;
import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.gnss.GpsTime;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.StreamFormat;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The framer and the RTCM3 decoder. A record of {@link StreamInput} is a payload. */
public final class Rtcm3Target {
  private Rtcm3Target() {}

  public static void fuzzerTestOneInput(byte[] input) {
    StreamInput.decode(input, RtcmEncoder::frame);
  }

  static List<byte[]> seeds() {
    List<byte[]> streams = new ArrayList<>();
    GpsTime endOfWeek = GpsTime.of(Scenario.DEFAULT_START.week(), GpsTime.SECONDS_PER_WEEK - 2);
    streams.add(
        StreamInput.simulated(new Scenario().satellites(10).start(endOfWeek), StreamFormat.MSM4));
    for (Constellation system : Constellation.values()) {
      Scenario scenario = new Scenario().satellites(2).systems(List.of(system));
      streams.add(StreamInput.simulated(scenario, StreamFormat.RTCM3));
    }
    List<byte[]> seeds = new ArrayList<>();
    for (byte[] frames : streams) {
      StreamInput seed = new StreamInput(seeds.size());
      for (byte[] frame : Streams.frames(frames)) {
        seed.add(Arrays.copyOfRange(frame, 3, frame.length - 3));
      }
      seeds.add(seed.toBytes());
    }
    seeds.add(legacyAndNmea());
    return seeds;
  }

  private static byte[] legacyAndNmea() {
    StreamInput seed = new StreamInput(0);
    for (int second = 0; second < 3; second++) {
      byte[] frame = Streams.legacy(Streams.START.plusSeconds(second), false, 22e6, 1, 2, 127);
      seed.add(Arrays.copyOfRange(frame, 3, frame.length - 3));
      Bits.Writer glonass = new Bits.Writer().put(12, 1012).put(12, 0);
      glonass.put(27, (46_782 + second) * 1000).flag(false).put(5, 1).put(4, 0).put(6, 5);
      seed.add(glonass.put(44, 7L << 38).put(40, 127L << 21).put(40, 127 << 8).toBytes());
      seed.addUnframed("$GNGGA,,,,,,0,00,99.99,,,,,,*56\r\n".getBytes(StandardCharsets.US_ASCII));
    }
    return seed.toBytes();
  }
}
