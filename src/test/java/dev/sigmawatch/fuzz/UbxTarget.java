package dev.sigmawatch.fuzz;

import dev.sigmawatch.gnss.Constellation;
import dev.sigmawatch.simulation.Scenario;
import dev.sigmawatch.simulation.StreamFormat;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** The framer and the UBX decoder. A record of {@link StreamInput} is class, ID and payload. */
public final class UbxTarget {
  private UbxTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    StreamInput.decode(input, UbxTarget::frame);
  }

  private static byte[] frame(byte[] content) {
    if (content.length < 2) {
      return content;
    }
    ByteBuffer frame = ByteBuffer.allocate(content.length + 6).order(ByteOrder.LITTLE_ENDIAN);
    frame.putShort((short) 0x62B5).put(content, 0, 2).putShort((short) (content.length - 2));
    frame.put(content, 2, content.length - 2);
    int sum = 0;
    int sumOfSums = 0;
    for (int i = 2; i < frame.position(); i++) {
      sum += frame.get(i);
      sumOfSums += sum;
    }
    return frame.put((byte) sum).put((byte) sumOfSums).array();
  }

  static List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (Constellation system : Constellation.values()) {
      Scenario scenario = new Scenario().satellites(4).systems(List.of(system));
      ByteBuffer frames = ByteBuffer.wrap(StreamInput.simulated(scenario, StreamFormat.UBX));
      frames.order(ByteOrder.LITTLE_ENDIAN);
      StreamInput seed = new StreamInput(seeds.size());
      for (int at = 0; at < frames.limit(); ) {
        int length = frames.getShort(at + 4);
        byte[] content = new byte[length + 2];
        frames.get(at + 2, content, 0, 2).get(at + 6, content, 2, length);
        seed.add(content);
        at += length + 8;
      }
      seeds.add(seed.toBytes());
    }
    // Class and ID of the other messages that are read, each before a payload of zeros.
    for (String type : "0101 0102 0107 0113 0114 0135 013B 0D04 0A04".split(" ")) {
      seeds.add(new StreamInput(0).add(HexFormat.of().parseHex(type + "00".repeat(100))).toBytes());
    }
    return seeds;
  }
}
