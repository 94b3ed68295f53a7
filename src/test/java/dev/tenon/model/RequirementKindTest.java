package dev.tenon.model;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequirementKindTest {
  @ParameterizedTest
  @CsvSource({
    "Tests cover the new behaviour, true",
    "The documentation describes the locale, true",
    "Test results are shown in the report, false",
    "A document can be uploaded, false"
  })
  void aRequirementForTestsOrDocsIsToldFromOneForTheProduct(String text, boolean expected) {
    assertThat(Requirement.isAboutTestsOrDocs(text)).isEqualTo(expected);
  }
}
