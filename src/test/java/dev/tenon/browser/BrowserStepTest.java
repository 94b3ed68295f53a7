package dev.tenon.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.browser.BrowserStep.Action;
import dev.tenon.system.Strings;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BrowserStepTest {
  @Test
  void linesReadAsPeopleWriteThem() {
    Map.of(
            "open /", new BrowserStep(Action.OPEN, "/", ""),
            "type \"Milk\" into #title", new BrowserStep(Action.TYPE, "#title", "Milk"),
            "click \"Add\"", new BrowserStep(Action.CLICK, "Add", ""),
            "press Enter", new BrowserStep(Action.PRESS, "", "Enter"),
            "expect \"Milk\" in #list", new BrowserStep(Action.EXPECT, "#list", "Milk"),
            "expect no \"Error\"", new BrowserStep(Action.EXPECT_NO, "", "Error"),
            "expect no element .error", new BrowserStep(Action.EXPECT_NO, ".error", ""),
            "expect url /done", new BrowserStep(Action.EXPECT_URL, "/done", ""),
            "expect 2 of \"#list li\"", new BrowserStep(Action.EXPECT_COUNT, "#list li", "2"))
        .forEach(
            (line, step) -> {
              assertThat(step.line()).isEqualTo(line);
              assertThat(BrowserStep.parse(line)).isEqualTo(step);
              assertThat(step.problems()).isEmpty();
            });
    assertThat(BrowserStep.parse(" Click  a[href=\"/x\"] b\r\n"))
        .isEqualTo(new BrowserStep(Action.CLICK, "a[href=\"/x\"] b", ""));
  }

  @Test
  void anyTextComesBackExactly() {
    List<String> texts =
        List.of(
            "",
            " ",
            "a",
            "7",
            "no",
            "in",
            "url",
            "\"",
            "\\",
            "a\" in \"b",
            " x ",
            "a\r\nb\t",
            "\033[2J\0",
            "\u2028\u0085\u202e",
            "é😀",
            "\ud83d",
            "\"\\".repeat(5000));
    for (Action action : Action.values()) {
      for (String target : texts) {
        for (String text : texts) {
          var step = new BrowserStep(action, target, text);
          assertThat(BrowserStep.parse(step.line())).isEqualTo(step);
          assertThat(Strings.printable(step.line())).isEqualTo(step.line()).hasLineCount(1);
        }
      }
    }
  }

  @Test
  void aBadLineIsToldItsFaultAndTheForms() {
    Map.of(
            "hover #a",
            "no known action",
            "",
            "no known action",
            "click \"Add",
            "not closed",
            "type \"a\" into",
            "single quotes",
            "expect Milk",
            "no form of `expect`",
            "expect \"C:\\x\"",
            "backslash")
        .forEach(
            (line, fault) ->
                assertThatThrownBy(() -> BrowserStep.parse(line))
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContainingAll(fault, "type \"TEXT\" into TARGET"));
  }

  @Test
  void stepsThatCannotBePlayedSayWhy() {
    for (String path :
        List.of(
            "",
            "cart",
            "http://app.invalid/",
            "//app.invalid",
            "/\\app.invalid",
            "/\t/app.invalid",
            "file:///x")) {
      assertThat(new BrowserStep(Action.OPEN, path, "").problems())
          .singleElement()
          .asString()
          .contains("own server");
    }
    Map.of(
            "click \"\"",
            "target",
            "press Hyper",
            "a key",
            "press a+b",
            "a key",
            "expect \"\"",
            "text or a target",
            "expect \"x\" of li",
            "number",
            "select \"\" in #a",
            "option")
        .forEach(
            (line, why) ->
                assertThat(BrowserStep.parse(line).problems())
                    .singleElement()
                    .asString()
                    .contains(why));
    assertThat(BrowserStep.parse("press Control++").problems()).isEmpty();
  }
}
