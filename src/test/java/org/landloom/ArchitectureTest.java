package org.landloom;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameEndingWith;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** From the top down, as in ARCHITECTURE.md. */
  private static final List<List<String>> LAYERS =
      List.of(
          List.of("cli", "sql", "tiles"),
          List.of("acquire", "dataset", "analysis"),
          List.of("scene", "label", "page"),
          List.of("format"),
          List.of("grid", "storage", "run"));

  private static JavaClasses classes;

  @BeforeAll
  static void importClasses() {
    classes =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.landloom");
  }

  private static String[] packages(List<List<String>> layers) {
    return layers.stream()
        .flatMap(List::stream)
        .map(name -> "org.landloom." + name + "..")
        .toArray(String[]::new);
  }

  @Test
  void everyClassIsInALayer() {
    noClasses().should().resideOutsideOfPackages(packages(LAYERS)).check(classes);
  }

  @Test
  void noLayerUsesOneAboveIt() {
    for (int layer = 1; layer < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LAYERS.subList(layer, layer + 1)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LAYERS.subList(0, layer)))
          .check(classes);
    }
  }

  /** They discard into one buffer for all threads, which corrupts what zlib inflates. */
  @Test
  void streamsAreNotSkippedThroughASharedBuffer() {
    noClasses()
        .should()
        .callMethodWhere(
            target(owner(nameEndingWith(".IOUtils"))).and(target(nameMatching("skip.*|consume"))))
        .check(classes);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("org.landloom.(**)").should().beFreeOfCycles().check(classes);
  }

  @Test
  void algorithmsKnowNothingOfSpark() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "org.landloom.grid..",
            "org.landloom.format.tiff..",
            "org.landloom.format.jpeg2000..",
            "org.landloom.format.netcdf..",
            "org.landloom.scene..",
            "org.landloom.label.geometry..",
            "org.landloom.analysis.phenology.fit..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.spark..")
        .check(classes);
  }
}
