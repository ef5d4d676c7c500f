package dev.sigmawatch.cli;

import dev.sigmawatch.config.YamlNode;
import dev.sigmawatch.diagnostic.BadInputException;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/**
 * Prints the JVM options that suit a daemon's number of stations, with the collector last. A
 * running JVM cannot change its collector or its compilers, so the package's launcher asks before
 * it starts the daemon.
 */
public final class JavaOptions {
  /** From here on, the serial collector's full pauses would delay the statuses. */
  private static final int NETWORK_STATIONS = 200;

  private static final Pattern HEAP_SIZE = Pattern.compile("-Xm[nsx]|HeapSize=|NewSize=|RAM");

  private JavaOptions() {}

  /** Takes the daemon's arguments, and the user's own options from SIGMAWATCH_JAVA_OPTS. */
  public static void main(String[] args) {
    String given = System.getenv().getOrDefault("SIGMAWATCH_JAVA_OPTS", "");
    System.out.println(of(countStations(args), HEAP_SIZE.matcher(given).find()));
  }

  /** One if the configuration cannot be read, which the daemon then reports. */
  private static int countStations(String[] args) {
    String config = "";
    for (int index = 1; index < args.length; index++) {
      if (args[index - 1].equals("--config")) {
        config = args[index];
      } else if (args[index].startsWith("--config=")) {
        config = args[index].substring("--config=".length());
      }
    }
    // A pipe can be read only once, and that is left to the daemon.
    File file = new File(config);
    try {
      return file.isFile() ? YamlNode.read(file.toPath()).get("stations").items().size() : 1;
    } catch (BadInputException | InvalidPathException unreadable) {
      return 1;
    }
  }

  /** If the user has sized the heap, no size is given that could contradict that. */
  private static String of(int stations, boolean userSizes) {
    StringJoiner options = new StringJoiner(" ").add("-XX:+ExitOnOutOfMemoryError");
    if (stations < NETWORK_STATIONS) {
      // The optimising compiler is not worth its memory for so little work.
      options.add("-XX:TieredStopAtLevel=1 -Xms16m -Xmx512m");
      if (stations <= 2) {
        // A station that calibrates itself holds three times its usual heap for a while, and the
        // room around that need not grow with it.
        options.add(userSizes ? "-XX:MinHeapFreeRatio=15" : "-XX:MinHeapFreeRatio=15 -Xmn5m");
      }
      return options.add("-XX:+UseSerialGC").toString();
    }
    if (!userSizes) {
      // A young collection copies every station's last epoch however often it comes, so it gets
      // room
      // for some seconds of epochs.
      options.add("-XX:MaxRAMPercentage=50 -Xmn" + stations / 4 + "m -Xms" + stations / 2 + "m");
    }
    if (Runtime.version().feature() < 20) {
      // Every epoch writes to the same old objects. An older G1 would scan them after each, for a
      // third of the daemon's processor time, where once in a pause is enough.
      options.add("-XX:-G1UseAdaptiveConcRefinement -XX:G1ConcRefinementGreenZone=1000000");
    }
    // A station's state has left the caches by its next epoch, and large pages are quicker to find.
    // The heap grows for want of room, and not to save the collector's time: fresh pages are slow.
    return options
        .add(
            "-XX:+UseTransparentHugePages -XX:MaxTenuringThreshold=1 -XX:GCTimeRatio=1 -XX:+UseG1GC")
        .toString();
  }
}
