package dev.sigmawatch;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.sigmawatch.cli.Main;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The arrows of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .importUrl(Main.class.getProtectionDomain().getCodeSource().getLocation());

  private static final String CORE = "gnss orbit format noise integrity monitor";

  /** Any package may use these, though the core may not read a clock. */
  private static final String SHARED = "diagnostic clock notation";

  /** What each package may use, beside itself and the shared ones. */
  private static final Map<String, String> LAYERS =
      Map.ofEntries(
          entry("diagnostic", ""),
          entry("clock", ""),
          entry("notation", "gnss"),
          entry("assets", ""),
          entry("client", ""),
          entry("gnss", ""),
          entry("orbit", "gnss"),
          entry("format", "gnss orbit"),
          entry("noise", "gnss"),
          entry("integrity", "gnss orbit"),
          entry("monitor", "gnss orbit noise integrity"),
          entry("calibration", "gnss orbit noise integrity monitor"),
          entry("commissioning", "gnss noise monitor calibration"),
          entry("simulation", "gnss orbit format noise"),
          entry("recording", "gnss orbit format"),
          entry("source", "gnss"),
          entry("evidence", "gnss monitor"),
          entry("json", "monitor"),
          entry("history", "gnss integrity monitor json"),
          entry("store", "json history gnss orbit format noise monitor evidence"),
          entry("control", "gnss store config commissioning"),
          entry(
              "publish",
              "json history commissioning gnss orbit integrity monitor evidence store assets client"),
          entry("pipeline", "gnss orbit format monitor source"),
          entry("replay", CORE + " pipeline simulation history"),
          entry("inspection", CORE + " pipeline recording replay source"),
          entry(
              "report",
              "gnss orbit noise integrity monitor calibration simulation replay evidence history assets"),
          entry("relay", "gnss orbit format monitor source publish"),
          entry("config", "gnss noise integrity source publish relay"),
          entry(
              "service",
              CORE
                  + " pipeline recording simulation source evidence history store control publish relay config calibration commissioning report"),
          entry(
              "cli",
              CORE
                  + " pipeline recording inspection replay calibration simulation report"
                  + " source evidence history store control json publish relay config service client"));

  private static String[] packages(String names) {
    return Arrays.stream(names.split(" "))
        .map(name -> "dev.sigmawatch." + name + "..")
        .toArray(String[]::new);
  }

  static Stream<String> layers() {
    return LAYERS.keySet().stream().sorted();
  }

  @ParameterizedTest
  @MethodSource("layers")
  void aPackageUsesOnlyThoseBelowIt(String name) {
    classes()
        .that()
        .resideInAnyPackage(packages(name))
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(packages(name + " " + SHARED + " " + LAYERS.get(name)))
                .or(resideOutsideOfPackage("dev.sigmawatch..")))
        .check(SOURCE);
  }

  @Test
  void everyPackageHasALayerRule() {
    assertThat(SOURCE.stream().map(JavaClass::getPackageName).distinct())
        .map(name -> name.replaceFirst("dev\\.sigmawatch\\.(\\w+).*", "$1"))
        .isSubsetOf(LAYERS.keySet());
  }

  @Test
  void noTwoTopLevelClassesShareAName() {
    assertThat(
            SOURCE.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .isNotEmpty()
        .doesNotHaveDuplicates();
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("dev.sigmawatch.(*)..").should().beFreeOfCycles().check(SOURCE);
  }

  @Test
  void theMonitorsStepsUseOnlyTheStepsBeforeThem() {
    List<String> steps =
        List.of(
            "monitor.status", "monitor.track", "monitor.check", "monitor.detect", "monitor.bound");
    for (int step = 0; step < steps.size(); step++) {
      classes()
          .that()
          .resideInAnyPackage(packages(steps.get(step)))
          .should()
          .onlyDependOnClassesThat(
              resideInAnyPackage(packages(String.join(" ", steps.subList(0, step + 1))))
                  .or(resideOutsideOfPackage("dev.sigmawatch.monitor..")))
          .check(SOURCE);
    }
  }

  @Test
  void theCoreHasNoThreadSocketClockOrLogger() {
    noClasses()
        .that()
        .resideInAnyPackage(
            packages("gnss orbit format noise integrity monitor calibration commissioning history"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.slf4j..", "io.netty..", "java.net..", "dev.sigmawatch.clock..")
        .orShould()
        .dependOnClassesThat()
        .belongToAnyOf(Thread.class)
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Instant.class, "now")
        .check(SOURCE);
  }
}
