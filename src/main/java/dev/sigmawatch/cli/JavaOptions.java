package dev.sigmawatch.cli;

import dev.sigmawatch.config.YamlNode;
import dev.sigmawatch.diagnostic.BadInputException;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/**
 * Prints the JVM options for a command or for the daemon, sized to its work. A running JVM cannot
 * change its collector or its compilers, so the package's launcher asks before it starts one.
 */
public final class JavaOptions {
  /** From here on, the serial collector's full pauses would delay the statuses. */
  private static final int NETWORK_STATIONS = 200;

  /** Files of this size in all are replayed in a second or two. */
  private static final long BRIEF_BYTES = 8_000_000;

  /** What a file counts for at least, so that the search of a large folder ends soon. */
  private static final long LEAST_FILE_BYTES = 8000;

  /** The user's own options, which ours must not contradict. */
  private final String given;

  private final StringJoiner options = new StringJoiner(" ");

  private JavaOptions(String given) {
    this.given = given;
  }

  /** Takes sigmawatch's arguments, and the user's own options from SIGMAWATCH_JAVA_OPTS. */
  public static void main(String[] args) {
    JavaOptions java = new JavaOptions(System.getenv().getOrDefault("SIGMAWATCH_JAVA_OPTS", ""));
    switch (args.length == 0 ? "" : args[0]) {
      case "run", "demo", "watch" -> java.forDaemon(countStations(args));
      case "replay", "inspect", "calibrate" -> java.forCommand(isBrief(args));
      default -> java.forCommand(false);
    }
    System.out.println(java.options);
  }

  private void forCommand(boolean brief) {
    addCollector("-XX:+UseSerialGC");
    if (brief) {
      // The work is over before the optimising compiler, or touching a large heap, has paid.
      options.add("-XX:TieredStopAtLevel=1");
      options.add("-XX:Tier3InvocationThreshold=100 -XX:Tier3MinInvocationThreshold=30");
      options.add("-XX:Tier3CompileThreshold=500 -XX:Tier3BackEdgeThreshold=5000");
      addSizes("-Xmn8m");
    } else {
      // The optimising compiler waits ten times as long as usual, which spares it much code that
      // runs only once an epoch.
      options.add("-XX:Tier4InvocationThreshold=50000 -XX:Tier4MinInvocationThreshold=6000");
      options.add("-XX:Tier4CompileThreshold=150000 -XX:Tier4BackEdgeThreshold=400000");
    }
  }

  private void forDaemon(int stations) {
    options.add("-XX:+ExitOnOutOfMemoryError");
    if (stations < NETWORK_STATIONS) {
      // The optimising compiler is not worth its memory for so little work.
      addCollector("-XX:+UseSerialGC");
      options.add("-XX:TieredStopAtLevel=1 -Xms16m -Xmx512m");
      if (stations <= 2) {
        // A station that calibrates itself holds three times its usual heap for a while, and the
        // room around that need not grow with it.
        options.add("-XX:MinHeapFreeRatio=15");
        addSizes("-Xmn5m");
      }
      return;
    }
    // The heap grows for want of room, and not to save the collector's time: fresh pages are slow.
    addCollector("-XX:+UseG1GC -XX:MaxTenuringThreshold=1 -XX:GCTimeRatio=1");
    if (Runtime.version().feature() < 20) {
      // Every epoch writes to the same old objects. An older G1 would scan them after each, for a
      // third of the daemon's processor time, where once in a pause is enough.
      addCollector("-XX:-G1UseAdaptiveConcRefinement -XX:G1ConcRefinementGreenZone=1000000");
    }
    // A station's state has left the caches by its next epoch, and large pages are quicker to find.
    options.add("-XX:+UseTransparentHugePages");
    // A young collection copies every station's last epoch however often it comes, so it gets room
    // for some seconds of epochs. Half of that room made the statuses later, and saved no memory.
    addSizes("-XX:MaxRAMPercentage=50 -Xmn" + stations / 4 + "m -Xms" + stations / 2 + "m");
  }

  /** The JVM refuses to start with two collectors. */
  private void addCollector(String ours) {
    addUnless("\\+Use(Serial|Parallel|G1|Z|Shenandoah|Epsilon)GC", ours);
  }

  private void addSizes(String ours) {
    addUnless("-Xm[nsx]|HeapSize=|NewSize=|RAM", ours);
  }

  private void addUnless(String contradicting, String ours) {
    if (given.isBlank() || !Pattern.compile(contradicting).matcher(given).find()) {
      options.add(ours);
    }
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

  private static boolean isBrief(String[] args) {
    long bytes = 0;
    for (String word : args) {
      boolean unbounded = word.equals("-") || word.equals("--campaign");
      bytes = unbounded ? BRIEF_BYTES : addSize(new File(word), bytes);
    }
    return bytes < BRIEF_BYTES;
  }

  /** Adds a file or a folder's files, until the sum is no longer brief. A pipe never is. */
  private static long addSize(File file, long bytes) {
    if (bytes >= BRIEF_BYTES || !file.exists()) {
      return bytes;
    }
    if (file.isFile()) {
      return bytes + Math.max(LEAST_FILE_BYTES, file.length());
    }
    File[] children = file.listFiles();
    if (children == null) {
      return BRIEF_BYTES;
    }
    long sum = bytes + LEAST_FILE_BYTES;
    for (File child : children) {
      sum = addSize(child, sum);
    }
    return sum;
  }
}
