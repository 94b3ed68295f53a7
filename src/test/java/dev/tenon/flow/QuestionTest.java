package dev.tenon.flow;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuestionTest {
  @ParameterizedTest
  @CsvSource({"2,green", "RED,red", "gree,green", "gre,gre", "3,grey", "4,4", "okay,okay"})
  void anOptionIsNamedByItsNumberOrABeginningThatOnlyItHas(String typed, String meant) {
    assertThat(Question.of("Colour?", "red", "green", "grey").interpret(typed)).isEqualTo(meant);
  }

  @Test
  void aLoneDigitThatNamesNoOptionIsASlip() {
    assertThat(Question.of("Colour?", "red").validationError("4"))
        .get()
        .asString()
        .contains("in words");
    assertThat(Question.of("Colour?", "red").validationError("mauve")).isEmpty();
    assertThat(Question.of("How many?").validationError("4")).isEmpty();
  }

  @Test
  void aClosedOneTakesOnlyItsOptions() {
    Question question = Question.closed("Go on?", "no", "yes");
    assertThat(question.interpret("Sure, thanks")).isEqualTo("yes");
    assertThat(question.validationError("yes")).isEmpty();
    assertThat(question.validationError("perhaps")).get().asString().contains("first word");
  }

  @Test
  void aVerbatimOneKeepsANumber() {
    Question question = Question.verbatim("Which?", "1-3");
    assertThat(question.interpret("1")).isEqualTo("1");
    assertThat(question.validationError("1")).isEmpty();
    assertThat(question.interpret("yes")).isEqualTo("1-3");
  }

  @ParameterizedTest
  @CsvSource({
    "ok,yes",
    "LGTM,yes",
    "no thanks,no",
    "abort,no",
    "'no, shorter','no, shorter'",
    "yy,yy"
  })
  void yesAndNoHaveOtherWords(String typed, String meant) {
    assertThat(Question.of("Go on?", "yes", "no").interpret(typed)).isEqualTo(meant);
  }

  @Test
  void aLoneYTakesTheRecommendation() {
    assertThat(Question.verbatim("Which?", "1-3").interpret("y")).isEqualTo("1-3");
  }
}
