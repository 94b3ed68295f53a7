package dev.tenon.cli;

import static dev.tenon.testing.Sandbox.task;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.setup.config.SettingsPage;
import dev.tenon.system.FileOperations;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a stranger is told. */
class HelpTest {
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");

  @TempDir Path dir;

  @Test
  void everyCommandHasExamplesThatParseAndHelpThatFits() {
    var user = Sandbox.folder(dir);
    assertFits(user.tenon("--help").exits(0).out());
    for (String name : CommandTable.names()) {
      assertThat(HelpExamples.of(name)).as(name).isNotEmpty();
      assertFits(
          user.tenon((name + " --help").split(" ")).says(HelpExamples.of(name).get(0)).out());
      for (String example : HelpExamples.of(name)) {
        List<String> words =
            WORD.matcher(example.replaceFirst(" [<>] .*", ""))
                .results()
                .map(word -> word.group(1) == null ? word.group() : word.group(1))
                .skip(1)
                .toList();
        CommandTable.Call call = CommandTable.find(words);
        assertThat(OptionParser.parse(call.cliCommand(), call)).as(example).isEmpty();
      }
    }
  }

  private static void assertFits(String help) {
    assertThat(help.lines()).allSatisfy(line -> assertThat(line).hasSizeLessThanOrEqualTo(80));
  }

  @Test
  void aMistypedFlagGetsASuggestion() {
    var user = Sandbox.folder(dir);
    Map.of(
            "--jbos",
            "--jobs",
            "--dryrun",
            "--dry-run",
            "--atempts=3",
            "--attempts",
            "--dry",
            "--dry-run")
        .forEach(
            (typed, meant) ->
                user.tenon("run", typed).exits(2).says("did you mean `" + meant + "`?"));
    assertThat(user.tenon("run", "--zebra").exits(2).err()).doesNotContain("did you mean");
    user.tenon("status", "--plan", "cart").exits(2).says("name the plan without `--plan`");
    user.tenon("status", "cart", "tax").exits(2).says("more than it takes: 'tax'");
    user.tenon("run", "--jobs", "many").exits(2).says("'many' is not a whole number");
  }

  @Test
  void theReferenceIsWhatTheCodeGives() {
    Map.of(
            "docs/commands.md",
            ManualRenderer.commandsPage(),
            "docs/settings.md",
            SettingsPage.text())
        .forEach(
            (page, text) -> {
              if (Boolean.getBoolean("generate")) {
                FileOperations.write(Path.of(page), text);
              }
              assertThat(FileOperations.read(Path.of(page)).orElse(""))
                  .as("%s; renew it with: scripts/test -Dtest=HelpTest -Dgenerate=true", page)
                  .isEqualTo(text);
            });
  }

  @Test
  void aBareCallSaysWhereTheProjectStandsAndWritesNothing() {
    Sandbox.folder(dir).tenon().exits(0).says("in no git repository", "Next: tenon demo");
    Sandbox repo = Sandbox.init(dir, "shop");
    repo.tenon().says("shop, on dev", "Next: tenon init");
    repo.write(".tenon/features/cart/idea.md", "# Cart\n").tenon().says("Next: tenon spec cart");
    repo.write(".tenon/features/cart/spec.md", "# Cart\n").tenon().says("Next: tenon plan cart");
    repo.write(".tenon/features/cart/plan.md", task("T1", "needs: T9"))
        .tenon()
        .says("has errors", "Next: tenon check");
    repo.write(".tenon/features/cart/plan.md", task("T1"))
        .tenon()
        .says("cart: 0 of 1 done", "Next: tenon run cart");
    repo.tenon("run", "--host").exits(3);
    repo.tenon().says("waiting for approve", "Next: tenon resume run-");
    repo.run("true", "--attempts", "1").exits(1);
    String before = repo.fingerprint();
    repo.tenon().says("failed: T1", "Next: tenon log T1 --plan cart");
    assertThat(repo.fingerprint()).isEqualTo(before);
    repo.run(Sandbox.TOUCH).exits(0);
    assertThat(repo.tenon("--json").json().string("next")).isEqualTo("tenon verify cart");
  }

  @Test
  void anOptionsValueBeforeTheCommandGetsAHint() {
    var folder = Sandbox.folder(dir);
    folder.tenon("--agent", "claude", "run").exits(2).says("value of --agent, put both after");
    folder.tenon("--debug", "stauts").exits(2).says("did you mean `tenon status`");
  }

  @ParameterizedTest
  @CsvSource({
    "ideas, idea list",
    "task list, status",
    "version, --version",
    "skill, skills --help",
    "specs, spec"
  })
  void aWordFromAnotherToolOrASlipInAFamilyGetsASuggestion(String typed, String meant) {
    var folder = Sandbox.folder(dir);
    folder.tenon(typed.split(" ")).exits(2).says("did you mean `tenon " + meant + "`?");
    assertThat(folder.tenon(meant.split(" ")).err()).doesNotContain("there is no command");
  }
}
