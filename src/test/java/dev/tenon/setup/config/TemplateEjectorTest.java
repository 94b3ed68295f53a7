package dev.tenon.setup.config;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TemplateEjectorTest {
  @TempDir Path dir;

  @Test
  void theCopyTakesTheBuiltInOnesPlaceAndIsNeverOverwritten() {
    var repo = Sandbox.init(dir).plan(Sandbox.task("T1"));
    repo.tenon("prompts", "eject", "brief").exits(0);
    repo.tenon("prompts", "eject", "brief.md").exits(0).says("already");
    assertThat(repo.read(".tenon/prompts/brief.md"))
        .isEqualTo(FileOperations.readResource("prompts/brief.md"));
    repo.write(".tenon/prompts/brief.md", "Ours: {{id}}");
    repo.tenon("prompts", "eject", "brief", "--json").refuses("exists");
    repo.tenon("run", "--dry-run").says("Ours: T1");
    assertThat(repo.tenon("prompts", "eject", "--json").ids("ejected"))
        .containsExactly("prompts/brief");
  }

  @Test
  void templatesAreFoundAndSlipsGetASuggestion() {
    var repo = Sandbox.folder(dir);
    repo.tenon("prompts", "eject", "breif").exits(2).says("eject brief`?");
    repo.tenon("prompts", "eject", "../roles").exits(2);
    repo.tenon("prompts", "eject", "spec").says(".tenon/templates/spec.md");
    repo.tenon("prompts", "eject", "design")
        .says(".tenon/prompts/design.md", "eject templates/design");
    repo.tenon("prompts", "eject", "templates/design").says(".tenon/templates/design.md");
  }

  @Test
  void theyAreListedFromAJarToo() {
    var repo = Sandbox.folder(dir);
    String jar = repo.side("resources.jar").toString();
    assertThat(
            ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(System.out, System.err, "cf", jar, "-C", "src/main/resources", "."))
        .isZero();
    String classes =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(entry -> Path.of(entry).toAbsolutePath().toString())
            .collect(joining(File.pathSeparator));
    CommandOutcome listed =
        repo.start(
                List.of(
                    System.getProperty("java.home") + "/bin/java",
                    "-cp",
                    jar + File.pathSeparator + classes,
                    "dev.tenon.cli.Main",
                    "prompts",
                    "eject",
                    "--json"))
            .await();
    assertThat(listed.exits(0).out())
        .contains("\"brief\"", "\"spec\"")
        .isEqualTo(repo.tenon("prompts", "eject", "--json").out());
  }

  @Test
  void checkFindsABrokenCopy() {
    var repo = Sandbox.init(dir).plan(Sandbox.task("T1"));
    repo.tenon("prompts", "eject", "brief").exits(0);
    repo.tenon("prompts", "eject", "templates/spec").exits(0);
    repo.tenon("check").exits(0);
    repo.write(".tenon/prompts/brief.md", "{{#x}}");
    repo.tenon("check").exits(1).says(".tenon/prompts/brief.md", "close tag");
  }

  @Test
  void aPromptThatIsLinkedFromOutsideIsRefused() {
    var repo = Sandbox.init(dir).plan(Sandbox.task("T1"));
    repo.sh(
        "echo private > \"$SIDE/notes\"; mkdir -p .tenon/prompts; ln -s \"$SIDE/notes\" .tenon/prompts/brief.md");
    repo.tenon("run", "--dry-run", "--json").refuses("outside-project");
  }
}
