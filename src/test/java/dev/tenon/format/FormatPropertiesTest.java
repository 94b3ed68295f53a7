package dev.tenon.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.format.nativeplan.NativePlanFormat;
import dev.tenon.model.Plan;
import dev.tenon.model.PlanValidator;
import dev.tenon.model.Task;
import dev.tenon.model.TaskField;
import dev.tenon.model.TaskStatus;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.text.TextFile;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Seeded properties of reading and editing. A failure names its seed. */
class FormatPropertiesTest {
  private static final NativePlanFormat FORMAT = new NativePlanFormat();
  private static final List<String> SCRAPS =
      List.of(
          "- ",
          "* ",
          "1. ",
          "[ ]",
          "[x]",
          "[~]",
          " ",
          "  ",
          "\t",
          "\n",
          "\n",
          "\n\n",
          "\r\n",
          "\r",
          "T1",
          "T2 ",
          "**",
          "`",
          "```",
          "---",
          "tenon: 1",
          "needs: ",
          "check:",
          "files: ",
          "status: ",
          ",",
          ":",
          "> ",
          "# ",
          "===",
          "<!--",
          "-->",
          "<div>",
          "é",
          "\u00A0",
          "&a",
          "*a",
          "{",
          "[a]: b",
          "- [ ] T3 x\n",
          "  - ",
          "\f",
          "\u2028",
          "\u3000");

  @Test
  void anyBytesGiveAPlanOrAClearError() {
    int withTasks = 0;
    for (int seed = 0; seed < 30_000; seed++) {
      var random = new Random(seed);
      byte[] bytes =
          random
              .ints(random.nextInt(40), 0, SCRAPS.size())
              .mapToObj(SCRAPS::get)
              .collect(joining())
              .getBytes(UTF_8);
      for (int damage = seed % 4 == 0 && bytes.length > 0 ? 3 : 0; damage > 0; damage--) {
        bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
      }
      try {
        TextFile text = TextFile.decode(bytes, "p");
        assertThat(text.encode("p")).isEqualTo(bytes);
        Plan plan = FORMAT.read(text.content(), "p");
        assertThat(PlanValidator.validate(plan)).allMatch(problem -> problem.line() >= 1);
        for (Task task : plan.tasks()) {
          withTasks++;
          Plan ticked =
              FORMAT.read(
                  NativeTextEdits.setStatus(text.content(), task.id(), TaskStatus.DONE), "p");
          assertThat(ticked.task(task.id()).map(Task::status)).contains(TaskStatus.DONE);
        }
      } catch (InputException clear) {
        assertThat(clear.getMessage()).as("seed %d", seed).matches("(?s)p:\\d+: .+");
      } catch (RuntimeException | AssertionError e) {
        throw new AssertionError(
            "seed " + seed + ": " + new Json().put("text", new String(bytes, UTF_8)), e);
      }
    }
    assertThat(withTasks).isGreaterThan(1000);
  }

  @Test
  void anEditChangesNothingElse() {
    for (int seed = 0; seed < 1500; seed++) {
      var random = new Random(seed);
      String end = pick(random, "\n", "\r\n");
      List<String> blocks =
          IntStream.range(0, 1 + random.nextInt(5))
              .mapToObj(n -> block(random, "T" + n).replace("\n", end))
              .toList();
      int chosen = random.nextInt(blocks.size());
      String id = "T" + chosen;
      String text = String.join("", blocks);
      String edited =
          switch (random.nextInt(5)) {
            case 0 ->
                NativeTextEdits.setStatus(
                    text, id, pick(random, TaskStatus.DONE, TaskStatus.TODO, TaskStatus.BLOCKED));
            case 1 -> NativeTextEdits.setTitle(text, id, "New `title`");
            case 2 ->
                NativeTextEdits.setDescription(text, id, pick(random, "", "One\n\n- [ ] two"));
            case 3 ->
                NativeTextEdits.setField(
                    text,
                    id,
                    TaskField.CHECK,
                    pick(random, List.of(), List.of("x"), List.of("x\ny", "z", "w")));
            default ->
                NativeTextEdits.setField(
                    text, id, TaskField.FILES, pick(random, List.of(), List.of("a b", "c")));
          };
      assertThat(edited)
          .as("seed %d", seed)
          .startsWith(String.join("", blocks.subList(0, chosen)))
          .endsWith(String.join("", blocks.subList(chosen + 1, blocks.size())));
      assertThat(edited.replace(end, "")).as("seed %d", seed).doesNotContain("\n", "\r");
      assertThat(others(edited, id)).as("seed %d:%n%s", seed, edited).isEqualTo(others(text, id));
      assertThat(edited.split("colour: red", -1))
          .as("seed %d", seed)
          .hasSameSizeAs(text.split("colour: red", -1));
    }
  }

  /** All that an edit of {@code id} must leave alone: the other tasks, and its own needs. */
  private static List<String> others(String text, String id) {
    return FORMAT.read(text, "p").tasks().stream()
        .map(
            task ->
                task.id().equals(id)
                    ? id + task.needs()
                    : task.label()
                        + task.status()
                        + task.needs()
                        + task.files()
                        + task.checks()
                        + task.description())
        .toList();
  }

  private static String block(Random random, String id) {
    String bullet = pick(random, "- ", "* ", "+ ", "1. ");
    String indent = " ".repeat(bullet.length());
    var block =
        new StringBuilder(
            bullet
                + pick(random, "[ ] ", "[x] ", "[X] ")
                + pick(random, id, "**" + id + "**")
                + " Title"
                + pick(random, "", "  ")
                + "\n");
    for (String field :
        List.of(
            "needs: T0",
            "check: `a`",
            "colour: red",
            "files: a,\n" + indent + "  b",
            "check: b",
            "status: doing")) {
      block.append(random.nextBoolean() ? indent + "- " + field + "\n" : "");
    }
    return block
        + pick(
            random,
            "",
            "\n",
            "\n" + indent + "Prose.\n\n",
            "\nA paragraph.\n\n",
            "\n## Heading\n",
            "\n```\n- [ ] T9 no\n```\n");
  }

  @SafeVarargs
  private static <T> T pick(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
