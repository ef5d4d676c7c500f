package dev.sigmawatch;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.sigmawatch.cli.Main;
import java.time.Instant;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The arrows of docs/architecture.md. */
class ArchitectureTest {
  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .importUrl(Main.class.getProtectionDomain().getCodeSource().getLocation());

  private static String[] packages(String names) {
    return Arrays.stream(names.split(" "))
        .map(name -> "dev.sigmawatch." + name + "..")
        .toArray(String[]::new);
  }

  @ParameterizedTest
  @CsvSource({
    "gnss, gnss",
    "orbit, gnss",
    "format, gnss orbit",
    "noise, gnss",
    "integrity, gnss",
    "monitor, gnss orbit noise integrity",
    "source, gnss",
    "store, gnss orbit format monitor",
    "publish, gnss integrity monitor store assets"
  })
  void aPackageUsesOnlyThoseBelowIt(String name, String allowed) {
    classes()
        .that()
        .resideInAnyPackage(packages(name))
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(packages(name + " diagnostic clock " + allowed))
                .or(resideOutsideOfPackage("dev.sigmawatch..")))
        .check(SOURCE);
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("dev.sigmawatch.(*)..").should().beFreeOfCycles().check(SOURCE);
  }

  @Test
  void theCoreHasNoThreadSocketClockOrLogger() {
    noClasses()
        .that()
        .resideInAnyPackage(packages("gnss orbit format noise integrity monitor calibration"))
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
