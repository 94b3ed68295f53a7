package dev.tenon.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.delivery.finish.FinishTestProject;
import dev.tenon.feature.FollowUpFinder;
import dev.tenon.system.SafeNames;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FeatureFolderNamerTest {
  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource({
    "用户登录（第2版）, 用户登录-第2版",
    "Вход в систему!, вход-в-систему",
    "उपयोगकर्ता लॉगिन, उपयोगकर्ता-लॉगिन",
    "Đăng nhập, đăng-nhập",
    "ＯＡｕｔｈ ﾛｸﾞｲﾝ ❤️, oauth-ログイン",
    "../로그인.lock~^:?*[@{, 로그인-lock",
    "Größe des Cafés, grosse-des-cafes"
  })
  void aTitleInAnyScriptAndUnicodeFormGivesOneReadableName(String title, String name) {
    assertThat(Stream.of(title, Normalizer.normalize(title, Normalizer.Form.NFD), name))
        .allSatisfy(
            text ->
                assertThat(SafeNames.readableSlug(text, 40))
                    .isEqualTo(name)
                    .matches(SafeNames.READABLE));
  }

  @Test
  void aLongTitleIsCutBetweenCharactersToFitAFileName() {
    assertThat(SafeNames.readableSlug("𠮷".repeat(200), Integer.MAX_VALUE))
        .isEqualTo("𠮷".repeat(50));
    assertThat(SafeNames.readableSlug("की".repeat(200), 41)).isEqualTo("की".repeat(20));
  }

  @Test
  void theTitleNamesTheFolderAndTheBranchAndFindsTheFeature() {
    Sandbox repo = Sandbox.init(dir);
    repo.write("a.md", "# 用户 ログイン\n## 需求\n- 系统必须支持登录\n");

    repo.tenon("plan", "--from", "a.md", "--yes").exits(0);
    String title = Normalizer.normalize("用户 ログイン", Normalizer.Form.NFD);
    repo.tenon("run", title, "--branch", "--yes", "--agent-command", Sandbox.TOUCH).exits(0);

    assertThat(repo.sh("git branch --show-current")).isEqualTo("feat/用户-ログイン");
    assertThat(repo.sh("git log -1 --format=%B")).contains("Tenon-Task: 用户-ログイン#T1");
    assertThat(repo.tenon("status", "用户", "--json").json().string("plan"))
        .isEqualTo(".tenon/features/用户-ログイン/plan.md");
  }

  @Test
  void aFeatureThatWasNamedByAChecksumIsFoundByItsTitleAndKeepsItsFolder() {
    Sandbox repo = Sandbox.init(dir);
    String plan = ".tenon/features/" + SafeNames.slug("用户登录", 40) + "/plan.md";
    repo.write(plan, "---\ntenon: 1\n---\n# 用户登录\n\n- [ ] T1 Add it\n");
    repo.write("a.md", "# Login\n## Requirements\n- R1 Users can sign in.\n");

    assertThat(repo.tenon("status", "用户登录", "--json").json().string("plan")).isEqualTo(plan);
    repo.tenon("plan", "--from", "a.md", "--name", "用户登录", "--yes")
        .exits(2)
        .says("has a plan already");
  }

  @Test
  void aBacklogsEntriesGetReadableIdsUnlessTheyHaveOthersAlready() {
    Sandbox repo = Sandbox.init(dir);
    String old = SafeNames.slug("购物车", 40);
    repo.write("concept.md", "# Shop\n\n## Features\n\n- 用户登录\n- 购物车\n- Поиск товаров\n");
    repo.write(
        ".tenon/backlog.md", "---\ntenon: 1\n---\n- [ ] " + old + " 购物车\n  - priority: P1\n");

    repo.tenon("backlog", "--from", "concept.md", "--yes").exits(0);

    assertThat(repo.tenon("status", "backlog", "--json").taskIds())
        .containsExactlyInAnyOrder("用户登录", old, "поиск-товаров");
  }

  @Test
  void theLivingSpecsNameARequirementAfterItsFeature() {
    FinishTestProject project = FinishTestProject.open(dir);
    Sandbox repo = project.byHand("购物车", "- R1 Show the total.\n- R2 Show the tax.\n");
    project.finish("--merge").exits(0);
    assertThat(repo.read(".tenon/specs/购物车.md")).contains("- **购物车.R1** Show the total.");
    project.byHand("net", "- R1 Show the net total. (replaces 购物车.R1)\n");
    project.finish("--merge").exits(0);
    assertThat(repo.read(".tenon/specs/购物车.md"))
        .contains("- **购物车.R1** Show the net total.", "- **购物车.R2**");
    repo.tenon("check").exits(0);
    assertThat(FollowUpFinder.idIn(SafeNames.slug("购物车", 60) + ".R1", "购物车")).contains("R1");
  }

  @Test
  void aBacklogWithoutFrontMatterTakesItsIdsFromWholeTitles() {
    Sandbox repo =
        Sandbox.init(dir).write(".tenon/backlog.md", "- [ ] add login\n- [ ] add search\n");
    for (String folder : List.of(".", ".tenon")) {
      assertThat(repo.tenon("status", "backlog", "-C", folder, "--json").taskIds())
          .containsExactly("add-login", "add-search");
    }
  }
}
