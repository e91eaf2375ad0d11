package org.landloom.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DatesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2020-03-17",
        "2020/3/17",
        "20200317",
        "2020077",
        "A2020077",
        "17.03.2020",
        "17/3/2020",
        "3/17/2020",
        "17-Mar-2020",
        "March 17, 2020",
        "2020-03-17T23:59:00Z",
        "2020-03-17 00:00:00",
        "3/17/2020 12:00:00 AM"
      })
  void spellings(String text) {
    assertThat(Dates.parse(text)).contains(LocalDate.of(2020, 3, 17));
  }

  @ParameterizedTest
  @ValueSource(strings = {"03/04/2020", "2021-02-29", "2021366", "17.03.20", "43907", ""})
  void doubtfulOrImpossible(String text) {
    assertThat(Dates.parse(text)).isEmpty();
  }

  @Test
  void otherDatesSettleTheOrder() {
    assertThat(Dates.parse("03/04/2020", Dates.order(List.of("03/04/2020", "03/20/2020"))))
        .contains(LocalDate.of(2020, 3, 4));
  }
}
