package dev.sigmawatch.packaging;

import static dev.sigmawatch.packaging.Unpacked.succeed;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sigmawatch.testing.Needs;
import dev.sigmawatch.testing.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DebianPackageIT {
  private static final String UNIT = "lib/systemd/system/sigmawatch.service";
  private static final String QUICK_COMPILER = "TieredStopAtLevel=1";

  @TempDir static Path folder;
  private static Unpacked deb;

  @BeforeAll
  static void unpack() throws IOException {
    deb = Unpacked.into(folder);
  }

  @Test
  void holdsTheNativesOfEachArchitectureAndOnlyRootMayWriteAnything() {
    List<String> listing = succeed("dpkg-deb", "--contents", deb.archive()).lines().toList();
    assertThat(listing).allMatch(line -> line.matches("(-rw-r--r--|[d-]rwxr-xr-x) root/root .*"));
    assertThat(listing.stream().map(line -> line.substring(line.indexOf("./") + 2)))
        .doesNotHaveDuplicates()
        .contains(
            "usr/lib/sigmawatch/native/libnetty_transport_native_epoll_x86_64.so",
            "usr/lib/sigmawatch/native/libnetty_transport_native_epoll_aarch_64.so",
            "usr/lib/sigmawatch/native/Linux/x86_64/libjSerialComm.so",
            "usr/lib/sigmawatch/native/Linux/armv8_64/libjSerialComm.so",
            "usr/lib/sigmawatch/native/Linux/armv7hf/libjSerialComm.so",
            "usr/lib/sigmawatch/native/Linux/armv6hf/libjSerialComm.so",
            "usr/share/sigmawatch/prometheus-rules.yml",
            "usr/share/sigmawatch/grafana-dashboard.json",
            "usr/share/doc/sigmawatch/docs/metrics.md",
            "usr/share/doc/sigmawatch/docs/guide/start.md",
            UNIT);
  }

  @Test
  void everyLibraryHasItsLicenceInTheJarAndInThePackage() throws IOException {
    Path licences = deb.root().resolve("usr/share/doc/sigmawatch/licenses");
    List<String> listed =
        Files.readAllLines(licences.resolve("README.txt")).stream()
            .filter(line -> line.contains("https://"))
            .map(line -> line.split(" ", 2)[0])
            .toList();
    // The build leaves a marker named group-artifact-jar-version for each library in the jar.
    try (Stream<Path> markers = Files.list(Path.of("target", "licence-markers"));
        Stream<Path> texts = Files.walk(licences);
        ZipFile jar =
            new ZipFile(deb.root().resolve("usr/share/sigmawatch/sigmawatch.jar").toFile())) {
      List<Path> files = texts.filter(Files::isRegularFile).map(licences::relativize).toList();
      List<String> covered = new ArrayList<>(listed);
      files.stream()
          .filter(file -> file.getNameCount() == 2 && file.toString().contains("/LICENSE"))
          .forEach(file -> covered.add("-" + file.getName(0) + "-jar-"));
      assertThat(markers.map(marker -> marker.getFileName().toString()))
          .isNotEmpty()
          .allMatch(library -> covered.stream().anyMatch(library::contains));
      assertThat(files).allMatch(file -> jar.getEntry("META-INF/licenses/" + file) != null);
      assertThat(jar.getInputStream(jar.getEntry("META-INF/LICENSE")))
          .hasBinaryContent(Files.readAllBytes(Path.of("LICENSE")));
    }
    assertThat(licences.resolve("hipparchus-core/NOTICE.txt")).content().contains("Hipparchus");
  }

  @Test
  void upgradesKeepTheConfigurationWhichIsValidAsShipped() {
    assertThat(deb.root().resolve("DEBIAN/conffiles"))
        .hasContent("/etc/sigmawatch/sigmawatch.yaml");
    Path config = deb.root().resolve("etc/sigmawatch/sigmawatch.yaml");
    succeed(deb.launcher(), "run", "--check", "--config", config);
  }

  @Test
  void theLauncherWorksThroughALinkAndPassesOptionsArgumentsAndStatus() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link"), deb.launcher());
    String options = "SIGMAWATCH_JAVA_OPTS=-XX:+UseG1GC -Xmx96m -XX:+PrintCommandLineFlags";
    Outcome outcome = Outcome.ofProgram("env", options, link, "run", "--config", "no such *.yaml");
    assertThat(outcome.out()).contains("-XX:+UseG1GC", "MaxHeapSize=" + (96 << 20));
    assertThat(outcome.err()).contains("no such *.yaml").hasLineCount(1);
    assertThat(outcome.status()).isEqualTo(2);
  }

  @Test
  void theLauncherChoosesTheCollectorByTheStationsAndTheCompilerByTheData() throws IOException {
    String station = "  - {id: s, source: 'tcp://127.0.0.1:1'}\n";
    Path few =
        Files.writeString(
            folder.resolve("few.yaml"), "stations:\n" + station + ("#" + station).repeat(200));
    Path many =
        Files.writeString(folder.resolve("so many.yaml"), "stations:\n" + station.repeat(200));
    assertThat(flags("run", "--config", few)).contains("+UseSerialGC", QUICK_COMPILER);
    assertThat(flags("run", "--config", many)).contains("+UseG1GC").doesNotContain(QUICK_COMPILER);
    assertThat(flags("run", "--config=" + many)).contains("InitialHeapSize=" + (100 << 20));

    assertThat(flags("run", "--config", few)).contains("MaxNewSize=" + (5 << 20));

    Path day = Files.createDirectory(folder.resolve("a day"));
    Path data = Files.write(day.resolve("some data"), new byte[5_000_000]);
    assertThat(flags("replay", data)).contains(QUICK_COMPILER, "MaxNewSize=" + (8 << 20));
    assertThat(flags("replay", day)).contains(QUICK_COMPILER);
    for (Object more : List.of(data, day, "-", "--campaign")) {
      assertThat(flags("replay", data, more)).doesNotContain(QUICK_COMPILER);
    }
  }

  @Test
  void aFolderOfVeryManyFilesIsNoBriefWorkHoweverSmallTheyAre() throws IOException {
    Path days = Files.createDirectories(folder.resolve("year/some days"));
    for (int file = 0; file < 1000; file++) {
      Files.createFile(days.resolve(file + ".rtcm3"));
    }
    assertThat(flags("replay", folder.resolve("year"))).doesNotContain(QUICK_COMPILER);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"SIGMAWATCH_JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"})
  void theLauncherContradictsNoOptionOfTheUsers(String variable) {
    for (String command : List.of("replay", "run")) {
      assertThat(flagsUnder(variable, "-XX:+UseG1GC", command)).contains("+UseG1GC");
      assertThat(flagsUnder(variable, "-Xmx32m", command)).doesNotContain("NewSize");
      assertThat(flagsUnder(variable, "-XX:+UseCompressedOops -XX:+DisableExplicitGC", command))
          .as("options that name no collector")
          .contains("+UseSerialGC");
    }
  }

  private static String flagsUnder(String variable, String options, String command) {
    String setting = variable + "=-XX:+PrintCommandLineFlags " + options;
    return succeed("env", setting, deb.launcher(), command, "--help");
  }

  /** The JVM's options for these arguments. It stops before it starts sigmawatch. */
  private static String flags(Object... arguments) {
    String options = "SIGMAWATCH_JAVA_OPTS=-XX:+PrintCommandLineFlags -version";
    return succeed(
        Stream.concat(Stream.of("env", options, deb.launcher()), Stream.of(arguments)).toArray());
  }

  @Test
  void systemdAcceptsTheUnitAndRatesItsExposureAtMostTwoAndAHalf() throws IOException {
    Path analyze = Needs.program("systemd-analyze");
    Path shipped = deb.root().resolve(UNIT);
    // The threshold is in tenths.
    succeed(analyze, "security", "--offline=true", "--threshold=25", shipped);

    // verify wants the command to exist.
    Path unit = folder.resolve("sigmawatch.service");
    Files.writeString(
        unit,
        Files.readString(shipped).replace("=/usr/bin/sigmawatch", "=\"" + deb.launcher() + '"'));
    assertThat(succeed(analyze, "verify", unit)).isEmpty();
  }
}
