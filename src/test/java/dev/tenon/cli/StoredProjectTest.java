package dev.tenon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.Release;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What users stored with a release opens, whole, in this version. */
class StoredProjectTest {
  private static final String RELEASES = "dev.tenon.testing.Release#all";

  @TempDir Path dir;

  @ParameterizedTest
  @MethodSource(RELEASES)
  void everythingIsReadAndNothingChanges(Release release) {
    Sandbox repo = release.project(dir);
    String before = repo.fingerprint();
    assertThat(repo.tenon("check", "--json").exits(0).json().objects("problems"))
        .extracting(problem -> problem.string("severity"))
        .doesNotContain("error");
    repo.tenon("config", "get", "attempts").exits(0).says("1\n");
    repo.tenon("rules", "list").says("whole cents", "No floats in prices", "forbid: float");
    repo.tenon("lessons", "list").says("Totals were a cent off");
    repo.tenon("idea", "show").exits(0).says("gift wrapping");
    assertThat(repo.tenon("status", "backlog", "--json").taskIds())
        .containsExactly("cart", "search");
    repo.tenon("task", "show", "T001", "--plan", "mail").says("test -f receipt");
    Json cart = repo.tenon("status", "cart", "--json").json();
    assertThat(cart.objects("tasks"))
        .extracting(task -> task.string("status"))
        .containsExactly("done", "failed");
    assertThat(cart.object("usage").number("millis")).isPositive();
    repo.tenon("log", "T2", "--plan", "cart").says("Show the total", "Made T2", "+++ b/half.txt");
    assertThat(repo.fingerprint()).isEqualTo(before);
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void itsVerdictHoldsAndItsRunGoesOn(Release release) {
    Sandbox repo = release.project(dir);
    repo.tenon("finish", "cart", "--yes").exits(1).says("the verdict is not-ready");
    repo.run("cat > \"$SIDE/brief\"; " + Sandbox.TOUCH, "cart").exits(0);
    assertThat(repo.sign("brief")).contains("Made T1", "check `test -f T2.txt` failed");
    assertThat(repo.landed()).containsExactly("T1", "T2");
  }

  @ParameterizedTest
  @MethodSource(RELEASES)
  void itsWaitingFlowIsCarriedToItsEnd(Release release) {
    Sandbox repo = release.project(dir);
    String plan =
        repo.reply(Release.atItsQuestion(repo), "review", "yes").exits(0).json().string("plan");
    assertThat(repo.read(plan)).contains("T1 Write the thank-you mail", "test -f thanks.txt");
  }
}
