package org.landloom;

import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameEndingWith;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.core.domain.properties.HasOwner.Predicates.With.owner;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.theClass;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import geotrellis.raster.CroppedTile;
import geotrellis.raster.GridBounds;
import geotrellis.raster.MultibandTile;
import geotrellis.raster.Tile;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.landloom.cli.command.SettingsCheck;
import org.landloom.dataset.patch.PatchCutter;
import org.landloom.format.RasterFile;
import org.landloom.grid.Window;
import org.landloom.run.Settings;
import org.landloom.scene.SceneReader;
import org.landloom.testing.Texts;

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
  void jobsTakeSettingsRecords() {
    noClasses()
        .that()
        .haveSimpleNameEndingWith("Job")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(Settings.class)
        .check(classes);
  }

  @Test
  void everySettingsRecordIsChecked() {
    Set<JavaClass> reached = new HashSet<>();
    reach(classes.get(SettingsCheck.class), reached);
    assertThat(classes.stream().filter(type -> type.getSimpleName().matches(".+Settings")))
        .hasSizeGreaterThan(15)
        .isSubsetOf(reached);
  }

  private static void reach(JavaClass reader, Set<JavaClass> reached) {
    for (JavaAccess<?> call : reader.getAccessesFromSelf()) {
      if (call.getName().equals("from") && reached.add(call.getTargetOwner())) {
        reach(call.getTargetOwner(), reached);
      }
    }
  }

  @Test
  void readersGiveGeoTrellisTilesAndOneCutterCropsThem() {
    assertThat(
            classes.get(RasterFile.class).getMethod("read", Window.class).getReturnType().getName())
        .isEqualTo("java.util.List<geotrellis.raster.Tile>");
    methods()
        .that()
        .haveFullNameMatching(".*(SceneReader\\.tile|PatchCutter\\.cut)\\(.*")
        .should()
        .haveRawReturnType(MultibandTile.class)
        .check(classes);
    theClass(PatchCutter.class)
        .should()
        .callConstructor(CroppedTile.class, Tile.class, GridBounds.class)
        .check(classes);
    noClasses()
        .that()
        .resideInAnyPackage("..dataset..", "..tiles..")
        .and()
        .doNotBelongToAnyOf(PatchCutter.class)
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(SceneReader.class)
        .check(classes);
  }

  @Test
  void everyPackageSaysWhichClassToReadFirst() {
    for (String name :
        classes.stream().map(JavaClass::getPackageName).collect(Collectors.toSet())) {
      String text =
          Texts.read(Path.of("src/main/java", name.replace('.', '/'), "package-info.java"))
              .replaceAll("[\\s*/]+", " ");
      assertThat(text)
          .as(name)
          .doesNotStartWith(" Internal")
          .contains("Start with {@link org.landloom.");
      Pattern.compile("@link ([\\w.]+)")
          .matcher(text)
          .results()
          .forEach(link -> classes.get(link.group(1)));
    }
  }

  /** A pattern that covers a loop over pixels would slow it several times over, in silence. */
  @Test
  void compilerDirectivesLeaveOutOnlyLibraries() {
    List<String> prefixes =
        Pattern.compile("\"([^\"]*)\\*\\.\\*\"")
            .matcher(Texts.read(Path.of("conf/kernels.directives")))
            .results()
            .map(pattern -> pattern.group(1))
            .toList();
    assertThat(prefixes).contains("org/apache/");
    Stream.concat(classes.stream().map(JavaClass::getName), Stream.of(Tile.class.getName()))
        .forEach(name -> assertThat(prefixes).noneMatch(name.replace('.', '/')::startsWith));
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
