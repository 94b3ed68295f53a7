package dev.tenon.planning.outline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.model.PlanDraft;
import dev.tenon.model.PlanDraft.Item;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Documents with no work in them, or with too much. */
class OutlineSizeTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "It rained all week.\n\nThen it stopped.",
        "# Notes\n## Background\nWe met.\n## Risks\n- Rain",
        "# Shop\n## Features\nTBD",
        "```\nFEATURES\n- Pay by card\n```",
        "#\n\n-\n\n|a|\n|-|\n||\n\n```"
      })
  void findsNoWorkWhereThereIsNone(String text) {
    assertThat(draft(text).tasks()).isEmpty();
  }

  @Test
  void makesEachPhaseOneTaskWhenThereAreTooMany() {
    var text =
        IntStream.rangeClosed(1, 8)
            .mapToObj(n -> "## Phase " + n + ": Region " + n + "\n" + bullets("Map " + n, 9))
            .collect(Collectors.joining());
    var tasks = draft(text).tasks();
    assertThat(tasks).hasSize(8);
    assertThat(tasks.get(7).title()).isEqualTo("Region 8");
    assertThat(tasks.get(7).description()).contains("Map 8 part 1.", "Map 8 part 9.");
    assertThat(tasks.get(7).needs()).containsExactly("T7");
  }

  @Test
  void batchesALongFlatListAndDropsNothing() {
    var tasks = draft(bullets("Import", 130)).tasks();
    assertThat(tasks).hasSizeBetween(30, 60).extracting(Item::title).doesNotHaveDuplicates();
    var text = tasks.stream().map(Item::description).collect(Collectors.joining());
    IntStream.rangeClosed(1, 130).forEach(n -> assertThat(text).contains("part " + n + "."));
  }

  @Test
  void draftsThousandsOfNamesakes() {
    var text =
        IntStream.range(0, 4000)
            .mapToObj(n -> "- [ ] Translate a page\n  - page " + n + ".\n")
            .collect(Collectors.joining());
    var tasks = draft(text).tasks();
    assertThat(tasks).hasSize(60);
    assertThat(tasks.get(59).description()).contains("page 3999.");
  }

  private static String bullets(String name, int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(n -> "- " + name + " part " + n + ".\n")
        .collect(Collectors.joining());
  }

  private static PlanDraft draft(String text) {
    return OutlinePlanner.draft(text, "fallback");
  }
}
