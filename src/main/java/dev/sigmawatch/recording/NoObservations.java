package dev.sigmawatch.recording;

import dev.sigmawatch.diagnostic.Text;
import dev.sigmawatch.format.Protocol;
import dev.sigmawatch.format.StreamCounts;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Says why an input gave no observations. Each text is written to follow the input's name. */
public final class NoObservations {
  static final String NO_EPOCH =
      "holds no complete epoch of GPS, GLONASS, Galileo, BeiDou or QZSS observations";

  static final String NO_ORBIT =
      "is a navigation file with no orbit of GPS, GLONASS, Galileo, BeiDou or QZSS";

  private static final int TYPES_LISTED = 8;
  private static final int UBX_RAWX = 0x0215;

  private NoObservations() {}

  /** For a byte stream that gave no epoch. */
  public static String ofStream(StreamCounts counts) {
    if (counts.goodFrames() == 0) {
      return Text.format(
          "is not RINEX and holds no RTCM3 or UBX frame in %s%d bytes; check the receiver's output"
              + " format and baud rate, and that the log was not saved or transferred as text",
          counts.bytes() >= InputFileReader.MAX_FRAMELESS_BYTES ? "its first " : "its ",
          counts.bytes());
    }
    String foreign = foreignFormat(counts);
    if (foreign != null) {
      return "is " + foreign;
    }
    List<StreamCounts.MessageCount> messages = counts.messages();
    String held =
        messages.stream()
                .limit(TYPES_LISTED)
                .map(StreamCounts.MessageCount::name)
                .collect(Collectors.joining(", "))
            + (messages.size() > TYPES_LISTED ? " and more" : "");
    if (messages.stream().anyMatch(NoObservations::isFullObservation)) {
      return NO_EPOCH
          + " (its messages are "
          + held
          + "); check that the receiver tracks satellites";
    }
    if (messages.stream().anyMatch(NoObservations::isCompactObservation)) {
      return "holds observations only as MSM1 to MSM3, 1001 to 1003 or 1009 to 1011, which lack"
          + " the whole range or the second frequency; set the receiver to send MSM4 to MSM7";
    }
    return "holds no observations, only "
        + (held.isEmpty() ? "empty frames" : held)
        + "; set the receiver to send RTCM3 MSM4 to MSM7 or UBX RXM-RAWX";
  }

  /** Names the proprietary format of a stream without RTCM3 or UBX, with advice. Otherwise null. */
  static @Nullable String foreignFormat(StreamCounts counts) {
    String advice = null;
    for (StreamCounts.MessageCount message : counts.messages()) {
      if (message.protocol() == Protocol.RTCM3 || message.protocol() == Protocol.UBX) {
        return null;
      }
      advice = advice == null ? message.protocol().advice() : advice;
    }
    return advice;
  }

  private static boolean isFullObservation(StreamCounts.MessageCount message) {
    int type = message.type();
    return message.protocol() == Protocol.UBX
        ? type == UBX_RAWX
        : message.protocol() == Protocol.RTCM3
            && (type == 1004 || type == 1012 || msmNumber(type) >= 4);
  }

  private static boolean isCompactObservation(StreamCounts.MessageCount message) {
    int type = message.type();
    boolean legacy = (type >= 1001 && type <= 1003) || (type >= 1009 && type <= 1011);
    return message.protocol() == Protocol.RTCM3 && (legacy || msmNumber(type) >= 1);
  }

  /** 1 to 7 for MSM1 to MSM7, and 0 for any other message. */
  private static int msmNumber(int type) {
    return type > 1070 && type < 1140 && type % 10 <= 7 ? type % 10 : 0;
  }
}
