package org.landloom;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What programs may be written against. A line may be added here, but never changed or removed.
 * Classes are named in text, so that a refactoring tool does not move the promise with the class.
 */
class PublicApiTest {
  @ParameterizedTest
  @CsvSource({
    "org.landloom.label.Labeller, java.lang.Object",
    "org.landloom.label.PolygonLayer, java.lang.Object",
    "org.landloom.cli.Main, java.lang.Object",
    "org.landloom.run.LandloomException, java.lang.RuntimeException",
    "org.landloom.run.BadInputException, org.landloom.run.LandloomException",
    "org.landloom.sql.LandloomExtensions,"
        + " 'scala.runtime.AbstractFunction1<org.apache.spark.sql.SparkSessionExtensions,"
        + " scala.runtime.BoxedUnit>'"
  })
  void classIsPublicAndKeepsItsSupertype(Class<?> type, String supertype) {
    assertThat(type).isPublic();
    assertThat(
            Stream.<Class<?>>iterate(type, own -> own != Object.class, Class::getSuperclass)
                .map(own -> own.getGenericSuperclass().getTypeName()))
        .contains(supertype);
  }

  @ParameterizedTest
  @CsvSource({"org.landloom.run.LandloomException", "org.landloom.run.BadInputException"})
  void exceptionMayBeExtended(Class<?> type) {
    assertThat(type).isNotFinal();
  }

  @Test
  void labeller() throws ClassNotFoundException {
    assertThat(members("org.landloom.label.Labeller"))
        .contains(
            "static org.landloom.label.Labeller with(org.landloom.label.PolygonLayer...)",
            "org.landloom.label.Labeller minShare(double)",
            "org.landloom.label.Labeller broadcastBudget(long)",
            "org.apache.spark.sql.Dataset<org.apache.spark.sql.Row>"
                + " label(org.apache.spark.sql.Dataset<org.apache.spark.sql.Row>)");
  }

  @Test
  void polygonLayer() throws ClassNotFoundException {
    assertThat(members("org.landloom.label.PolygonLayer"))
        .contains(
            "static org.landloom.label.PolygonLayer corine(java.lang.String)",
            "static org.landloom.label.PolygonLayer nuts(java.lang.String)",
            "static org.landloom.label.PolygonLayer file(java.lang.String,java.lang.String)",
            "static org.landloom.label.PolygonLayer"
                + " dataFrame(java.lang.String,org.apache.spark.sql.Dataset<org.apache.spark.sql.Row>,java.lang.String,java.lang.String)",
            "org.landloom.label.PolygonLayer layer(java.lang.String)",
            "org.landloom.label.PolygonLayer field(java.lang.String)",
            "org.landloom.label.PolygonLayer crs(java.lang.String)");
  }

  @Test
  void extensions() throws ClassNotFoundException {
    assertThat(members("org.landloom.sql.LandloomExtensions"))
        .contains(
            "new()",
            "static org.apache.spark.sql.SparkSession register(org.apache.spark.sql.SparkSession)",
            "scala.runtime.BoxedUnit apply(org.apache.spark.sql.SparkSessionExtensions)");
  }

  @Test
  void tiles() throws ClassNotFoundException {
    assertThat(members("org.landloom.tiles.TileLayers"))
        .map(member -> member.replaceAll("\\b[a-z][a-z.]*\\.(?=[A-Z])", ""))
        .contains(
            "static TileLayers scenes(SparkSession,String...)",
            "static TileLayers archive(SparkSession,String)",
            "static <K,V> Dataset<Row> footprints(SparkSession,RDD<Tuple2<K, V>>)",
            "TileLayers bands(String...)",
            "TileLayers size(int)",
            "TileLayers area(String)",
            "TileLayers reflectance()",
            "TileLayers crs(String)",
            "TileLayers tile(String)",
            "ContextRDD<SpaceTimeKey, MultibandTile, TileLayerMetadata<SpaceTimeKey>> load()");
    assertThat(members("org.landloom.tiles.RasterSources"))
        .map(member -> member.replaceAll("\\b[a-z][a-z.]*\\.(?=[A-Z])", ""))
        .contains(
            "static RasterSource open(String)",
            "static RasterSource open(SparkSession,String)",
            "static RasterSource band(SparkSession,String,String)");
  }

  @Test
  void exceptions() throws ClassNotFoundException {
    assertThat(members("org.landloom.run.LandloomException"))
        .contains(
            "new(java.lang.String)",
            "new(java.lang.String,java.lang.Throwable)",
            "java.lang.String getMessage()");
    assertThat(members("org.landloom.run.BadInputException"))
        .contains("new(java.lang.String)", "new(java.lang.String,java.lang.Throwable)");
  }

  @Test
  void entryPointOfSparkSubmit() throws ClassNotFoundException {
    assertThat(members("org.landloom.cli.Main")).contains("static void main(java.lang.String[])");
  }

  /** Returns a class's public constructors, as "new", and its own public methods. */
  private static List<String> members(String name) throws ClassNotFoundException {
    Class<?> type = Class.forName(name);
    return Stream.<Executable>concat(
            Stream.of(type.getConstructors()), Stream.of(type.getDeclaredMethods()))
        .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
        .map(Executable::toGenericString)
        .map(
            text -> text.replace("public ", "").replace(name + ".", "").replace(name + "(", "new("))
        .toList();
  }
}
