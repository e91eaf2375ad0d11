package org.landloom.dataset.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DistinctNamesTest {
  @Test
  void nameIsThePatchIdWhereThatWillDo() {
    assertThat(DistinctNames.of(List.of("may", "june"), 99).name("may", 3, 12))
        .isEqualTo("may_03_12");
  }

  @ParameterizedTest
  @ValueSource(strings = {"a", "a ba", "a a_010_010", "a a- a--", "1 11 1_1"})
  void noNameIsPartOfAnother(String ids) {
    List<String> products = List.of(ids.split(" "));
    DistinctNames names = DistinctNames.of(products, 100);
    List<String> all =
        products.stream()
            .flatMap(id -> Stream.of(1, 10, 100).map(y -> names.name(id, 10, y)))
            .toList();
    assertThat(all)
        .allSatisfy(name -> assertThat(all).filteredOn(other -> other.contains(name)).hasSize(1));
  }
}
