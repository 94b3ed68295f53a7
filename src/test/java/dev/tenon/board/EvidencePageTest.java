package dev.tenon.board;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Evidence page and the report, as a reviewer's fresh clone shows them. */
@SlowTest
class EvidencePageTest {
  private static final String HOME = ReviewedCartProject.HOME;

  private @TempDir Path dir;

  private static List<String> paths(Element page) {
    return page.select(".patch").eachAttr("data-path");
  }

  private static Element file(Document page, String path) {
    return page.expectFirst("#changes .patch[data-path='" + path + "']");
  }

  private static String verdict(Document page) {
    return page.select("#verdict h2 .tag").text();
  }

  private static Document report(Sandbox repo, String... flags) {
    return Jsoup.parse(
        repo.read(
            repo.tenon(
                    Stream.concat(Stream.of("report", "discounts", "--json"), Stream.of(flags))
                        .toArray(String[]::new))
                .exits(0)
                .json()
                .string("output")));
  }

  @Test
  void aFreshCloneShowsTheCodeBeforeAndAfterASquash() {
    var project = ReviewedCartProject.verified(dir);
    Sandbox clone = project.cloneInto(dir.resolve("reviewer"));
    try (var board = new RunningBoard(clone)) {
      for (Document page : List.of(board.page("/evidence"), report(clone))) {
        assertThat(verdict(page)).isEqualTo("ready");
        assertThat(page.select("#trace header .tag").eachText())
            .containsExactly("verified", "verified");
        Element cited = page.expectFirst("#requirement-R1 .excerpt");
        assertThat(cited.select(".cited").text())
            .isEqualTo("20 return applyDiscount(sum, cart.code);");
        assertThat(cited.text()).contains("export function total(cart)");
        assertThat(page.select("#scenario-S1").text())
            .contains(
                "passed",
                "Ran grep SPRING src/discount.js",
                "Expected The total is a tenth lower.");
        assertThat(page.select("#finding-F1 .cited").attr("data-line")).isEqualTo("5");
        assertThat(page.select("#findings").text()).doesNotContain("has changed since");
        assertThat(file(page, "src/discount.js").select("[data-line=5] + .finding").text())
            .contains("is not rounded");
        assertThat(file(page, "src/cart.js").select(".removed").eachAttr("data-line"))
            .containsExactly("2", "20");
        assertThat(file(page, "src/cart.js").select(".added mark").eachText())
            .contains("price, tax");
        assertThat(file(page, "src/cart.js").select(".gap").text()).contains("9 unchanged lines");
        assertThat(file(page, "src/format.js").text())
            .contains("renamed from src/money.js", "No line has changed");
        assertThat(file(page, "web/logo.png").text()).contains("binary");
        assertThat(file(page, "web/regions.csv").text())
            .contains("+1200", "large")
            .doesNotContain("postcode");
        assertThat(file(page, "package-lock.json").text()).doesNotContain("lockfileVersion");
        assertThat(file(page, "web/page.html").text()).contains("<script>window.hit=1</script>");
        assertThat(page.select("main script, main img")).isEmpty();
        assertThat(page.select("#unplanned code").eachText())
            .containsExactly("package-lock.json", "src/legacy.js");
      }
      assertThat(paths(board.page("/evidence?of=task:T1")))
          .containsExactly("src/cart.js", "src/discount.js");
      assertThat(paths(board.page("/evidence?of=requirement:R2")))
          .contains("web/page.html")
          .doesNotContain("src/cart.js");
      assertThat(board.page("/evidence?file=web/regions.csv").select(".added")).hasSize(1200);
      assertThat(board.page("/evidence?file=src/cart.js").text())
          .contains("export function remove");
      assertThat(board.page("/evidence?file=README").select(".line")).isEmpty();
    }
    Document report = report(clone);
    assertThat(paths(report.expectFirst("#requirement-R1")))
        .containsExactly("src/cart.js", "src/discount.js");
    assertThat(paths(report.expectFirst(report.expectFirst("[data-task=T2] a").attr("href"))))
        .contains("web/page.html");

    project.repo().tenon("finish", "--squash", "--yes").exits(0);
    Sandbox squashed = project.cloneInto(dir.resolve("later"));
    try (var board = new RunningBoard(squashed);
        var author = new RunningBoard(project.repo())) {
      Document page = board.page("/evidence");
      assertThat(verdict(page)).isEqualTo("ready");
      assertThat(page.select("#requirement-R1 .cited").text()).contains("applyDiscount");
      Document task = board.page("/evidence?of=task:T1");
      assertThat(paths(task)).containsExactly("src/cart.js", "src/discount.js");
      assertThat(task.text()).contains("no commit for the task alone");
      assertThat(paths(author.page("/evidence?of=task:T2"))).contains("package-lock.json");

      squashed.commit("other.txt", "Other work.\n");
      page = board.page("/evidence");
      assertThat(verdict(page)).isEqualTo("out of date");
      assertThat(paths(page)).contains("src/cart.js").doesNotContain("other.txt");
    }
  }

  @Test
  void nothingIsShownAsPassedUnlessTheVerdictStillHolds() {
    var project = ReviewedCartProject.verified(dir);
    Sandbox clone = project.cloneInto(dir.resolve("reviewer"));
    try (var board = new RunningBoard(clone)) {
      Map<String, String> reasonByEdit =
          Map.of(
              "echo broken > src/cart.js && git commit -qam Simplify",
              "The code has changed since, in src/cart.js.",
              "echo broken > src/cart.js && git commit -qa --amend --no-edit",
              "in src/cart.js",
              "echo 'gates: [\"false\"]' > .tenon/config.yaml",
              "does not cover a new gate",
              "sed -i.bak s/savingBanner/other/ " + HOME + "plan.md",
              "does not cover T2's check",
              "sed -i.bak s/percentage/amount/ " + HOME + "plan.md",
              "The requirements have changed",
              "sed -i.bak s/SPRING/WINTER/ " + HOME + "scenarios.yaml",
              "The scenarios have changed",
              "sed -i.bak 's/severity: important/severity: critical/' " + HOME + "review.md",
              "F1 is critical");
      reasonByEdit.forEach(
          (edit, reason) -> {
            clone.sh(edit);
            Document page = board.page("/evidence");
            assertThat(verdict(page)).as(edit).isEqualTo("out of date");
            assertThat(page.select("#out-of-date").text()).contains(reason);
            assertThat(page.select("#review .tag.done")).isEmpty();
            assertThat(page.select("#review").text().contains("Its text changed after T1 landed"))
                .as(edit)
                .isEqualTo(edit.contains("percentage"));
            assertThat(page.select("#scenario-S1").text()).contains("grep SPRING");
            clone.sh("git reset -q --hard @{upstream} && git clean -qfd");
          });

      Sandbox author = project.repo().commit("src/cart.js", "broken\n");
      clone.sh("git pull -q");
      assertThat(paths(board.page("/evidence?of=since"))).containsExactly("src/cart.js");
      assertThat(board.page("/evidence").select("#findings").text())
          .contains("The code has changed since this review.");
      author.tenon("verify", "--yes").exits(1);
      clone.sh("git pull -q");
      Document page = board.page("/evidence");
      assertThat(verdict(page)).isEqualTo("not ready");
      assertThat(page.select("#requirement-R1 header .tag, [data-task=T1] .tag").eachText())
          .containsExactly("check fails", "check fails");
      assertThat(page.select("#checks li").get(0).text()).contains("failed T1 grep -q", "exit 1");

      author.sh("git rm -q " + HOME + "review.md");
      assertThat(author.tenon("review", "--yes", "--agent-command", "echo no JSON").out())
          .contains("is incomplete")
          .doesNotContain("No open findings");
      clone.write(HOME + "review.md", author.read(HOME + "review.md"));
      assertThat(clone.read(HOME + "review.md")).doesNotContain("no findings");
      assertThat(board.page("/evidence").select("#findings").text())
          .contains("incomplete", "The review failed")
          .doesNotContain("no findings");
    }
  }

  @Test
  void aHugeCommitDoesNotHideTheNextOne() {
    Sandbox repo = Sandbox.init(dir).plan(Sandbox.task("T1"), Sandbox.task("T2", "needs: T1"));
    repo.run(
            Sandbox.TOUCH
                + "; [ $TENON_TASK = T2 ] || for n in 1 2 3 4 5 6; do awk 'BEGIN { while (n++ < 1000) print n }' > $n.txt; done")
        .exits(0);
    Document report =
        Jsoup.parse(repo.read(repo.tenon("report", "--json").exits(0).json().string("output")));
    assertThat(report.select("#by-task [data-path='6.txt']").text())
        .contains("the page is already long");
    assertThat(report.select("#by-task [data-path='T2.txt'] .added .text").text()).isEqualTo("T2");
  }

  @Test
  void aReportWithoutCodeQuotesNone() {
    Sandbox repo = ReviewedCartProject.verified(dir).repo();
    repo.tenon(
            "task",
            "add",
            "Inline `percent = RATES[code]` in the total",
            "--check",
            "cat src/discount.js; false")
        .exits(0);
    repo.tenon("task", "add", "Explain const RATES = { SPRING: 10, STAFF: 25 } to users").exits(0);
    repo.run("cat src/discount.js; echo > x.txt", "--attempts", "1", "--only", "T3").exits(1);
    repo.sh(
        "sed -i.bak 's|grep SPRING src/discount.js|cat src/discount.js; false|' "
            + HOME
            + "scenarios.yaml");
    repo.tenon("verify", "--yes").exits(1);
    String[] code = {
      "applyDiscount",
      "RATES",
      "SPRING",
      "percent)",
      "* percent",
      "savingBanner",
      "cart.items",
      "cat src"
    };

    assertThat(report(repo).outerHtml()).contains(code);
    Document report = report(repo, "--no-code");
    assertThat(report.outerHtml()).doesNotContain(code);
    assertThat(report.text())
        .contains("not ready", "src/discount.js", "is not rounded", "The total is a tenth lower.");
  }

  @Test
  void filesAreInTheOrderOfTheListAndNoHintNamesACommand() {
    Sandbox repo = Sandbox.init(dir).plan(Sandbox.task("T1"));
    repo.run(
            "mkdir -p a/b; echo 1 | tee a/b/c a/z z; awk 'BEGIN { while (n++ < 30000) print \"line\", n }'; "
                + Sandbox.TOUCH)
        .exits(0);
    try (var board = new RunningBoard(repo)) {
      Document page = board.page("/evidence");
      assertThat(paths(page))
          .containsExactly("T1.txt", "z", "a/z", "a/b/c")
          .isEqualTo(page.select("#outline .files a").eachAttr("title"));
      assertThat(board.page("/project").text()).doesNotContain("tenon ");
      assertThat(board.page("/attempt?id=T1").select("#heading, #output").text())
          .contains("Show up to")
          .doesNotContain("tenon ", "line 1\n");
      assertThat(board.page("/attempt?id=T1&all=1").select("#output").text()).contains("line 1\n");
    }
  }
}
