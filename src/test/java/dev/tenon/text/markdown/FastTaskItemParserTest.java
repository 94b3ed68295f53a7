package dev.tenon.text.markdown;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.format.nativeplan.NativePlanReader;
import dev.tenon.model.Plan;
import dev.tenon.text.TextLines;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The scanner must read what the Markdown parser reads. */
class FastTaskItemParserTest {
  private static final List<String> PLAIN =
      List.of(
          "- [ ] T1 Title",
          "- [x] T22 Été",
          "- [ ] cart Title",
          "  - needs: T1, T22",
          "  - files: `a`, b (new)",
          "  - check: `make`",
          "  - remark on it",
          "",
          "",
          "  Some words");
  private static final List<String> ODD =
      List.of(
          "- [ ] ",
          "- [x] T3 - Dash",
          "- [~] T4 Odd",
          "- [ ]: /link",
          "  - [ ] T5 Nested",
          "    - needs: T1",
          "  - needs: T1,",
          "  - check:",
          "  - check: `open",
          "    T22",
          "lazy",
          "  ---",
          "  ===",
          "---",
          "# Heading",
          "#tag",
          "```",
          "  ```",
          "<!--",
          "-->",
          "> quote",
          "  ",
          "\ttab",
          "\u00A0\u00A0- needs: T1",
          "1. Step",
          "  needs: T1");

  @Test
  void aPlainItemIsReadAsTheParserReadsTheSameItemWithAnotherBullet() {
    var random = new Random(11);
    int quick = 0;
    for (int round = 0; round < 6000; round++) {
      String end = List.of("\n", "\r\n", "\r").get(round % 3);
      var text = new StringBuilder("- [ ] T0 First");
      for (int line = random.nextInt(40); line > 0; line--) {
        List<String> kind = random.nextInt(7) == 0 ? ODD : PLAIN;
        text.append(end).append(kind.get(random.nextInt(kind.size())));
      }
      String plan = text + (round % 2 == 0 ? end : "");
      quick += FastTaskItemParser.scan(new TextLines(plan, "plan.md"), 0) == null ? 0 : 1;
      assertThat(reading(plan)).as(plan).isEqualTo(reading(plan.replaceAll("(?m)^- ", "+ ")));
    }
    assertThat(quick).isBetween(2000, 5500);
  }

  private static String reading(String text) {
    NativePlanReader reader = NativePlanReader.of(text, "plan.md");
    Plan plan = reader.plan();
    return (plan.header() + "" + reader.positions() + plan.parseProblems()).replace("+ ", "- ");
  }
}
