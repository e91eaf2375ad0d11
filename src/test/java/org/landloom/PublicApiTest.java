package org.landloom;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.landloom.label.Labeller;
import org.landloom.label.PolygonLayer;
import org.landloom.run.BadInputException;
import org.landloom.run.LandloomException;
import org.landloom.sql.LandloomExtensions;

/** What programs may be written against. A line may be added here, but never changed or removed. */
class PublicApiTest {
  private static final List<Class<?>> API =
      List.of(
          Labeller.class,
          PolygonLayer.class,
          LandloomExtensions.class,
          LandloomException.class,
          BadInputException.class);

  @Test
  void isWhatWasPromised() {
    assertThat(
            API.stream()
                .flatMap(
                    type ->
                        Stream.<Executable>concat(
                            Stream.of(type.getConstructors()),
                            Stream.of(type.getDeclaredMethods())))
                .filter(member -> Modifier.isPublic(member.getModifiers()) && !member.isSynthetic())
                .map(
                    member ->
                        member
                            .toGenericString()
                            .replaceAll("public |\\b[a-z][a-z.]*\\.(?=[A-Z])", "")))
        .containsExactlyInAnyOrder(
            "static Labeller Labeller.with(PolygonLayer...)",
            "Labeller Labeller.minShare(double)",
            "Labeller Labeller.broadcastBudget(long)",
            "Dataset<Row> Labeller.label(Dataset<Row>)",
            "static PolygonLayer PolygonLayer.corine(String)",
            "static PolygonLayer PolygonLayer.nuts(String)",
            "static PolygonLayer PolygonLayer.file(String,String)",
            "static PolygonLayer PolygonLayer.dataFrame(String,Dataset<Row>,String,String)",
            "PolygonLayer PolygonLayer.layer(String)",
            "PolygonLayer PolygonLayer.field(String)",
            "PolygonLayer PolygonLayer.crs(String)",
            "LandloomExtensions()",
            "static SparkSession LandloomExtensions.register(SparkSession)",
            "BoxedUnit LandloomExtensions.apply(SparkSessionExtensions)",
            "LandloomException(String)",
            "LandloomException(String,Throwable)",
            "String LandloomException.getMessage()",
            "BadInputException(String)",
            "BadInputException(String,Throwable)");
  }
}
