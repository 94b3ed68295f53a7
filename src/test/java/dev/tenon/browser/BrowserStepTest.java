package dev.tenon.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tenon.browser.BrowserStep.Action;
import dev.tenon.system.Strings;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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
            "scroll #a",
            "does not begin with a known action",
            "hover over",
            "single quotes",
            "drag \"a\" to",
            "single quotes",
            "",
            "does not begin with a known action",
            "click \"Add",
            "not closed",
            "type \"a\" into",
            "single quotes",
            "expect Milk",
            "does not match any form of `expect`",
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

  @Test
  void usersPointersAndFilesHaveLinesToo() {
    Map.of(
            "as Alice",
            new BrowserStep(Action.AS, "Alice", ""),
            "hover over \"Account\"",
            new BrowserStep(Action.HOVER, "Account", ""),
            "drag #a to \"Move to trash\"",
            new BrowserStep(Action.DRAG, "#a", "Move to trash"),
            "upload \"test/a.pdf\" to #file",
            new BrowserStep(Action.UPLOAD, "#file", "test/a.pdf"),
            "upload \"a.csv\" containing \"1\\n\\\" to 2\" to \"Import\"",
            new BrowserStep(Action.UPLOAD, "Import", "a.csv", "1\n\" to 2"),
            "upload image \"me.jpg\" to #file",
            new BrowserStep(Action.UPLOAD_IMAGE, "#file", "me.jpg", ""))
        .forEach(
            (line, step) -> {
              assertThat(step.line()).isEqualTo(line);
              assertThat(BrowserStep.parse(line)).isEqualTo(step);
              assertThat(step.problems()).isEmpty();
            });
    Map.of(
            "upload \"../a\" to #f",
            "in the project",
            "upload \"/a\" to #f",
            "in the project",
            "upload \"../a\" containing \"\" to #f",
            "without a folder",
            "upload \"..\" containing \"\" to #f",
            "without a folder",
            "upload image \"a.gif\" to #f",
            ".png",
            "drag #a to \"\"",
            "place to drop",
            "as \" \"",
            "name")
        .forEach(
            (line, why) ->
                assertThat(BrowserStep.parse(line).problems())
                    .singleElement()
                    .asString()
                    .contains(why));
    assertThat(
            BrowserStep.problems(
                Stream.of("a", "b", "c", "d", "e", "f", "g")
                    .map(name -> BrowserStep.parse("as " + name))
                    .toList()))
        .satisfiesExactly(
            many -> assertThat(many).contains("at most 6 users"),
            idle -> assertThat(idle).contains("does nothing"));
  }

  @Test
  void datesAreRelativeToTodayAndOtherBracesStayText() {
    LocalDate wednesday = LocalDate.of(2024, 1, 31);
    Map.of(
            "@{today}T10:00",
            "2024-01-31T10:00",
            "@{today + 1}/@{today-2w}",
            "2024-02-01/2024-01-17",
            "@{today+1m} @{today+1y-1d}",
            "2024-02-29 2025-01-30",
            "@{today+Wednesday} @{today-monday}",
            "2024-02-07 2024-01-29",
            "@{today+1|EEE d MMM yyyy}",
            "Thu 1 Feb 2024",
            "@{today|d 'de' MMMM|es}",
            "31 de enero",
            "{today} {{today}} ${today} @{todays} $1",
            "{today} {{today}} ${today} @{todays} $1",
            "@@{today}",
            "@{today}")
        .forEach(
            (text, date) ->
                assertThat(new BrowserStep(Action.UPLOAD, text, text, text).withDates(wednesday))
                    .isEqualTo(new BrowserStep(Action.UPLOAD, date, date, date)));
    Map.of(
            "@{today+3h}",
            "@{today+3}",
            "@{today",
            "@{today+3}",
            "@{today+9999999999}",
            "@{today+3}",
            "@{today|YYYY-MM-DD}",
            "dd/MM/yyyy",
            "@{today|dddd}",
            "dd/MM/yyyy",
            "@{today|}",
            "dd/MM/yyyy",
            "@{today|d|german}",
            "pt-BR")
        .forEach(
            (text, remedy) ->
                assertThat(new BrowserStep(Action.EXPECT, "", text).problems())
                    .singleElement()
                    .asString()
                    .contains("is not a date", remedy));
  }
}
