package dev.sigmawatch.fuzz;

import com.code_intelligence.jazzer.Jazzer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Runs one Jazzer target from fresh seeds. src/build/fuzz.sh starts it. */
public final class Fuzz {
  private record Target(Class<?> type, Supplier<List<byte[]>> seeds) {}

  private static final Map<String, Target> TARGETS =
      Map.of(
          "rtcm3", new Target(Rtcm3Target.class, Rtcm3Target::seeds),
          "ubx", new Target(UbxTarget.class, UbxTarget::seeds),
          "rinex", new Target(RinexTarget.class, RinexSeeds::all),
          "sp3", new Target(Sp3Target.class, Sp3Target::seeds),
          "ntrip", new Target(NtripTarget.class, NtripTarget::seeds));

  private Fuzz() {}

  /** Takes the target's name and the seconds to run. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    Target target = TARGETS.get(arguments[0]);
    if (target == null) {
      System.err.println("no target " + arguments[0] + "; choose rtcm3, ubx, rinex, sp3 or ntrip");
      System.exit(2);
    }
    Path folder = Path.of("target", "fuzz", arguments[0]);
    Path corpus = Files.createDirectories(folder.resolve("corpus"));
    List<byte[]> seeds = target.seeds.get();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(corpus.resolve("seed-" + i), seeds.get(i));
    }
    Jazzer.main(
        new String[] {
          "--target_class=" + target.type.getName(),
          "--instrumentation_includes=dev.sigmawatch.**",
          "--reproducer_path=" + folder,
          "-artifact_prefix=" + folder + "/",
          "-max_total_time=" + arguments[1],
          "-max_len=8192",
          "-timeout=60",
          "-print_final_stats=1",
          corpus.toString()
        });
  }
}
