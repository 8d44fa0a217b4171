package io.completa;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "checker",
          "pattern",
          "linalg",
          "rigidity",
          "proof",
          "search",
          "accuracy",
          "advice",
          "forecast",
          "engine",
          "tables",
          "config",
          "formats",
          "alerts",
          "thresholds",
          "store",
          "matrix",
          "actors",
          "kafka",
          "http",
          "service",
          "cli");

  private static final JavaClasses MAIN =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.completa");

  private static String[] packages(List<String> layers) {
    return layers.stream().map(layer -> "io.completa." + layer + "..").toArray(String[]::new);
  }

  @Test
  void eachPackageUsesOnlyThoseBeforeIt() {
    classes().should().resideInAnyPackage(packages(LAYERS)).check(MAIN);
    for (int i = 1; i < LAYERS.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.subList(0, i)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LAYERS.subList(i, LAYERS.size())))
          .check(MAIN);
    }
  }

  @Test
  void theEngineNeedsNoOptionalDependency() {
    classes()
        .that()
        .resideInAnyPackage(packages(LAYERS.subList(1, LAYERS.indexOf("engine") + 1)))
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "", "java..", "io.completa..", "org.ojalgo..", "it.unimi.dsi..", "org.jspecify..")
        .check(MAIN);
  }

  /** That it uses none of them follows from its place among the layers. */
  @Test
  void onlyTheCommandLineUsesTheChecker() {
    noClasses()
        .that()
        .resideOutsideOfPackages("io.completa.checker", "io.completa.cli")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.completa.checker")
        .check(MAIN);
  }

  @Test
  void akkaStaysInOnePackage() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.completa.actors..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("akka..")
        .check(MAIN);
  }

  @Test
  void noPackagesFormACycle() {
    slices().matching("io.completa.(**)").should().beFreeOfCycles().check(MAIN);
  }

  @Test
  void storedFormatsAndDecisionsDoNoInputOrOutput() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(List.of("store", "matrix")))
        .should()
        .dependOnClassesThat(
            resideInAnyPackage(
                    "akka..",
                    "org.apache.kafka..",
                    "org.slf4j..",
                    "java.nio.file..",
                    "java.nio.channels..",
                    "java.net.http..")
                .or(nameMatching("java\\.io\\.(RandomAccess)?File.*|java\\.net\\.(.*Socket|URL).*"))
                .or(belongToAnyOf(Thread.class, Clock.class)))
        .orShould()
        .callMethod(Instant.class, "now")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(MAIN);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(
            MAIN.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void everyPackageIsNullMarked() {
    assertThat(MAIN.stream().map(JavaClass::getPackage).distinct())
        .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
  }

  @Test
  void thePublicApiIsWhatTheDocsPromise() {
    assertThat(
            MAIN.stream()
                .filter(type -> type.getPackageName().equals("io.completa.engine"))
                .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName))
        .containsExactlyInAnyOrder(
            "Analysis",
            "Blockers",
            "Cell",
            "CellStatus",
            "Completion",
            "Control",
            "Kind",
            "Monitor",
            "RankChoice",
            "Report",
            "Scope",
            "Settings",
            "Snapshot",
            "Stability",
            "Status");
  }
}
