package dev.tenon.verification.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The verdict says when a host reviewed its own work. */
class SelfReviewTest {
  private static final String NOTE = "The author reviewed its own work";
  private static final String FRESH = "{'freshContext': true, " + HostedBuild.CLEAN.substring(1);

  private static void review(Sandbox repo, String answer) {
    CommandOutcome waiting = repo.tenon("review", "--quick", "--host", "--json");
    waiting.requests().forEach(request -> repo.reply(waiting, request.string("key"), answer));
    repo.tenon("resume", "--json").refuses("no-flow");
  }

  private static String freshScenarios() {
    return new Json()
        .put("freshContext", true)
        .put("scenarios", HostedBuild.passing("R1").toList())
        .toString();
  }

  @Test
  void repliesThatClaimNoFreshContextAreNamedInEveryFormOfTheVerdict(@TempDir Path dir) {
    var host = new HostedBuild(dir).says("review-combined", HostedBuild.CLEAN);
    Json verdict = host.answerAll(host.start()).exits(0).json().object("verify");
    assertThat(host.requests.stream().filter(request -> request.flag("fresh")))
        .allSatisfy(
            request -> {
              assertThat(request.string("prompt")).contains("give this request to a new one");
              assertThat(request.object("schema").object("properties").has("freshContext"))
                  .isTrue();
              assertThat(request.object("schema").strings("required"))
                  .doesNotContain("freshContext");
            })
        .extracting(request -> request.string("key"))
        .containsExactly("verify-scenarios", "review-combined");
    assertThat(verdict.strings("selfReviewed")).containsExactly("review", "scenarios");
    assertThat(host.repo.read(GreeterFeature.FOLDER + "verify.md")).contains(NOTE);
    // A later verdict still rests on that review and those scenarios.
    host.repo.tenon("verify", "--yes").exits(0).says(NOTE);
    assertThat(host.repo.read(GreeterFeature.FOLDER + "verify.md"))
        .contains("reviewed the code and wrote the scenarios");

    review(host.repo, "{\"findings\": [], \"freshContext\": true}");
    assertThat(host.repo.tenon("verify", "--yes", "--json").ids("selfReviewed"))
        .containsExactly("scenarios");
  }

  @Test
  void repliesFromAFreshContextLeaveNoNote(@TempDir Path dir) {
    var host =
        new HostedBuild(dir)
            .says("review-combined", FRESH)
            .says("verify-scenarios", freshScenarios());
    CommandOutcome built = host.answerAll(host.start()).exits(0);
    assertThat(built.json().object("verify").raw("selfReviewed")).isEqualTo(List.of());
    assertThat(built.out() + host.repo.read(GreeterFeature.FOLDER + "verify.md"))
        .doesNotContain(NOTE);
  }

  @Test
  void requirementsThatAreJudgedSeparatelyAreNamedToo(@TempDir Path dir) {
    var host =
        new HostedBuild(dir)
            .says("review-combined", "{'findings': [], 'freshContext': true}")
            .says("verify-scenarios", freshScenarios())
            .says(
                "verify-completeness",
                "{'freshContext': false, 'requirements': [" + HostedBuild.FOUND + "]}");
    assertThat(
            host.answerAll(host.start()).exits(0).json().object("verify").strings("selfReviewed"))
        .containsExactly("requirements");
  }

  @Test
  void aHostThatReviewsAnotherAgentsWorkIsNotItsAuthor(@TempDir Path dir) {
    var repo = Sandbox.init(dir).plan(Sandbox.task("T1"));
    repo.run(Sandbox.TOUCH).exits(0);
    review(repo, "{\"findings\": []}");
    assertThat(repo.tenon("verify", "--yes", "--json").exits(0).ids("selfReviewed")).isEmpty();
  }

  @Test
  void workThatTenonDidNotSeeDoneMayBeTheHostsOwn(@TempDir Path dir) {
    var repo = Sandbox.init(dir);
    repo.sh("git switch -qc feature");
    review(repo.commit("greet.sh", "echo hello\n"), "{\"findings\": []}");
    assertThat(repo.tenon("verify", "--yes", "--json").ids("notes"))
        .anyMatch(note -> note.startsWith("The author may have reviewed its own work"));
  }

  @Test
  void aCompactBuildReachesTheSameVerdict(@TempDir Path dir) {
    var host = new HostedBuild(dir).says("review-combined", FRESH);
    host.repo.env("TENON_COMPACT_WAIT", "5m");
    CommandOutcome built = host.answerAll(host.start("--compact")).exits(0);
    assertThat(built.json().string("verdict")).isEqualTo("ready");
    assertThat(built.json().object("verify").objects("checks"))
        .isNotEmpty()
        .allMatch(check -> check.flag("reused"));
    assertThat(built.json().object("verify").strings("selfReviewed")).containsExactly("scenarios");
    assertThat(host.repo.sh("git status --porcelain; git ls-files .tenon/local")).isEmpty();
  }
}
