package dev.tenon.setup.skills;

import static dev.tenon.setup.skills.SkillTestProject.indexed;
import static dev.tenon.setup.skills.SkillTestProject.skill;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.project.Project;
import dev.tenon.project.config.SkillSettings;
import dev.tenon.setup.skills.registry.SkillRegistrySearch;
import dev.tenon.system.InterruptFlag;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Phaser;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SkillFindTest extends SkillFixture {
  private static final String SHA = "a".repeat(40);

  private CommandOutcome find(String query) {
    return skillTestProject.skills("find", query, "--yes", "--json").exits(0);
  }

  private SkillRegistrySearch.Result search(Duration limit) {
    return new SkillRegistrySearch(
            repo.environment(),
            Project.find(repo.environment(), repo.root()).config().skills(),
            limit)
        .run(List.of("pdf"), registryEntry -> true);
  }

  @Test
  void readsEachRegistrysShapeAndInstallsNothing() {
    skillTestProject
        .lists(
            "anthropic",
            "{'name': 'pdf-tools', 'description': 'Forms', 'source': './plugins/pdf-tools'}",
            "{'name': 'chess', 'description': 'Openings', 'source': './plugins/chess'}")
        .lists("claude-plugins", indexed("acme", "pdf", 12).replace("'About pdf.'", "null"))
        .lists(
            "pluginhub",
            "{'name': 'pdf-expert', 'slug': 'x', 'description': 'Reads', 'repositoryUrl': 'https://github.com/hub/pdf', 'starCount': 40, 'currentVersion': {'agentCount': 1, 'skillCount': 0}}",
            "{'name': 'pdf-hooks', 'repositoryUrl': 'https://github.com/hub/hooks', 'starCount': 90, 'currentVersion': {'agentCount': 0, 'skillCount': 0}}")
        .lists(
            "skills-sh",
            "{'id': 'sh/all/pdf-fill', 'skillId': 'pdf-fill', 'name': 'pdf-fill', 'source': 'sh/all', 'installs': 1000}");
    CommandOutcome found = find("pdf");
    assertThat(each(found, "suggestions", "add"))
        .containsExactly(
            "tenon skills add anthropics/claude-plugins-official/plugins/pdf-tools",
            "tenon skills add hub/pdf",
            "tenon skills add acme/kit/skills/pdf",
            "tenon skills add sh/all --skill=pdf-fill");
    assertThat(each(found, "suggestions", "kind"))
        .containsExactly("plugin", "agent", "skill", "skill");
    assertThat(skillTestProject.requests)
        .containsExactlyInAnyOrder(
            "/anthropic/.claude-plugin/marketplace.json",
            "/claude-plugins/api/skills/search?q=pdf&limit=10",
            "/pluginhub/api/plugins?q=pdf",
            "/skills-sh/api/search?q=pdf&limit=10");
    skillTestProject.assertNoTraceOf("Helps with");
  }

  @Test
  void aPluginThatOnlySetsUpALanguageServerIsNotSuggested() {
    skillTestProject.lists(
        "anthropic",
        "{'name': 'ruby-lsp', 'source': './plugins/ruby-lsp', 'strict': false, 'lspServers': {'ruby': {'command': 'ruby-lsp'}}}",
        "{'name': 'ruby-style', 'source': './plugins/ruby-style'}");

    assertThat(each(find("ruby"), "suggestions", "name")).containsExactly("ruby-style");
  }

  @Test
  void anEntryOfSkillsShWithoutASourceIsFoundByItsId() {
    skillTestProject.lists(
        "skills-sh", "{'id': 'sh/all/pdf-forms', 'name': 'pdf-forms', 'installs': 1000}");

    assertThat(each(find("pdf"), "suggestions", "add"))
        .containsExactly("tenon skills add sh/all --skill=pdf-forms");
  }

  @Test
  void trustGoesByWhereTheFilesComeFrom() {
    skillTestProject
        .lists(
            "anthropic",
            "{'name': 'pdf-a', 'source': './external_plugins/a'}",
            "{'name': 'pdf-b', 'source': {'source': 'git-subdir', 'url': 'https://github.com/b/b.git', 'path': 'p', 'ref': 'main', 'sha': '"
                + SHA
                + "'}}",
            "{'name': 'pdf-unpinned', 'source': {'source': 'url', 'url': 'https://github.com/c/c.git'}}")
        .lists(
            "claude-plugins",
            indexed("few", "nine", 9),
            indexed("few", "vouched", 0).replace("false", "true"),
            indexed("liar", "claims", 0).replace("'author': 'liar'", "'author': 'anthropics'"))
        .lists(
            "skills-sh",
            "{'name': 'own', 'source': 'anthropics/skills', 'installs': 1}",
            "{'name': 'rare', 'source': 'x/y', 'installs': 999}");
    CommandOutcome found = find("pdf");
    assertThat(each(found, "suggestions", "name"))
        .containsExactly("own", "pdf-a", "pdf-b", "vouched");
    assertThat(each(found, "suggestions", "trust"))
        .containsExactly("anthropic", "verified", "verified", "verified");
    assertThat(each(found, "suggestions", "add")).contains("tenon skills add b/b/p --ref " + SHA);
    assertThat(found.json().number("untrusted")).isEqualTo(4);
  }

  @Test
  void dropsDuplicatesAndWhatIsInstalledAndStopsAtFive() {
    repo.write(".agents/skills/s9/SKILL.md", skill("s9", "Mine."));
    repo.sh("mkdir -p ~/.claude/agents && touch ~/.claude/agents/s8.md");
    skillTestProject
        .lists(
            "claude-plugins",
            IntStream.rangeClosed(1, 9)
                .mapToObj(n -> indexed("acme", "s" + n, 10 * n))
                .toArray(String[]::new))
        .lists("skills-sh", "{'name': 'S7', 'source': 'ACME/kit', 'installs': 5000}");
    assertThat(each(find("anything"), "suggestions", "name"))
        .containsExactly("s7", "s6", "s5", "s4", "s3");
  }

  @Test
  void aRegistryThatFailsIsReportedAndStopsNothing() {
    skillTestProject
        .lists("claude-plugins", indexed("acme", "pdf", 12), "7", "{'name': 5}")
        .answers("anthropic", 403, "")
        .answers("pluginhub", 200, "<html>")
        .answers("skills-sh", 200, "");
    skillTestProject
        .skills("find", "pdf", "--yes")
        .exits(0)
        .says(
            "1. pdf",
            "Skipped anthropic",
            "needs a login",
            "not a JSON object",
            "is empty",
            "1 of 4 registries answered");
    skillTestProject
        .answers("claude-plugins", 500, "")
        .answers("pluginhub", 200, "{\"results\": []}")
        .answers("skills-sh", 200, " ".repeat(6 << 20));
    skillTestProject
        .skills("find", "pdf")
        .exits(0)
        .says(
            "HTTP 500",
            "shape that Tenon does not know",
            "over 5 MB",
            "No registry could be searched");
  }

  @Test
  void silenceAndATricklingBodyEndAtTheLimit() {
    skillTestProject
        .route("anthropic", exchange -> InterruptFlag.sleep(600_000))
        .route(
            "skills-sh",
            exchange -> {
              exchange.sendResponseHeaders(200, 0);
              while (true) {
                exchange.getResponseBody().write(' ');
                exchange.getResponseBody().flush();
                InterruptFlag.sleep(20);
              }
            });
    assertThat(search(Duration.ofMillis(700)).failures())
        .filteredOn(line -> line.matches("Skipped (anthropic|skills-sh).*did not arrive within.*"))
        .hasSize(2);
  }

  @Test
  void allFourAreAskedAtOnce() {
    var arrivals = new Phaser(4);
    SkillSettings.REGISTRIES.forEach(
        name ->
            skillTestProject.route(
                name,
                exchange -> {
                  arrivals.arriveAndAwaitAdvance();
                  SkillTestProject.send(exchange, 200, "{\"skills\": [], \"items\": []}");
                }));
    assertThat(search(Duration.ofSeconds(30)).failures()).isEmpty();
  }

  @Test
  void aRegistrysTextSteersNeitherTerminalNorShellNorGit() {
    skillTestProject
        .lists(
            "skills-sh",
            "{'name': 'x\\u001b[2J\\u202e\\u200b; touch $(y)', 'description': 'a\\u0007\\nb', 'source': 'a/b', 'installs': 5000}",
            "{'name': 'option', 'source': '--upload-pack=x', 'installs': 5000}",
            "{'name': 'local', 'source': 'file:///tmp/x', 'installs': 5000}")
        .lists("claude-plugins", indexed("acme", "up", 50).replace("'skills/up'", "'../up'"));
    CommandOutcome found = find("x");
    assertThat(each(found, "suggestions", "add"))
        .containsExactly("tenon skills add a/b --skill='x; touch $(y)'");
    assertThat(each(found, "suggestions", "description")).containsExactly("a b");
  }

  @Test
  void theConfigsAddressesNeedApprovalAndOffIsOff() {
    repo.sh("sed -i.bak 's/pluginhub: .*/pluginhub: off/' .tenon/config.yaml");
    CommandOutcome waiting = skillTestProject.skills("find", "pdf", "--json");
    assertThat(prompt(waiting)).contains("skills-sh: http://127.0.0.1").doesNotContain("pluginhub");
    assertThat(skillTestProject.requests).isEmpty();
    assertThat(each(answer(waiting, "yes").exits(0), "registries", "name"))
        .containsExactly("anthropic", "claude-plugins", "skills-sh");
    assertThat(skillTestProject.requests).hasSize(3);
    skillTestProject
        .skills("find", "pdf forms")
        .exits(0)
        .says("Nothing new", "tenon skills new 'pdf forms'");
    repo.sh("sed -i.bak 's/pluginhub: .*/pluginhub: somewhere/' .tenon/config.yaml");
    skillTestProject.skills("find", "pdf").exits(2).says("config.yaml:5", "https");
  }

  @Test
  void searchesForTheStackWithATurnForEachPart() {
    skillTestProject.skills("find", "--json").refuses("no-query");
    repo.write("package.json", "{\"dependencies\": {\"react\": \"19\"}}")
        .write("index.js", "")
        .write(".tenon/project.md", "A shop on PostgreSQL. What comes next is open.");
    skillTestProject.route(
        "claude-plugins",
        exchange -> {
          String word =
              exchange.getRequestURI().getQuery().replaceAll("q=|&.*", "").toLowerCase(Locale.ROOT);
          SkillTestProject.send(
              exchange,
              200,
              AgentScript.json(
                  IntStream.range(0, 6)
                      .mapToObj(n -> indexed("acme", word + n, 99 - n))
                      .collect(joining(",", "{'skills': [", "]}"))));
        });
    assertThat(each(skillTestProject.skills("find", "--yes", "--json"), "suggestions", "name"))
        .containsExactly("react0", "postgresql0", "javascript0", "react1", "postgresql1");
    assertThat(skillTestProject.requests)
        .filteredOn(request -> request.startsWith("/anthropic"))
        .hasSize(1);
  }

  @Test
  void searchesForAFeaturesTopic() {
    repo.write(".tenon/features/reset/spec.md", "# Add a password reset by mail\n");
    assertThat(
            skillTestProject.skills("find", "--feature", "reset", "--yes", "--json").ids("queries"))
        .containsExactly("password reset mail");
    assertThat(skillTestProject.requests)
        .contains("/pluginhub/api/plugins?q=password%20reset%20mail");
    skillTestProject.skills("find", "--feature", "rest").exits(2).says("name one of: reset");
  }

  @Test
  void aTerminalInstallsWhatIsPickedAndOneThatIsGoneStopsNoOther() {
    skillTestProject.lists(
        "claude-plugins",
        indexed("gone", "first", 90),
        indexed("acme", "second", 50),
        indexed("acme", "third", 20));
    skillTestProject.publish(
        "acme/kit",
        "skills/second/SKILL.md",
        skill("second", "Do."),
        "skills/third/SKILL.md",
        skill("third", "Do."));
    repo.typing("yes\nyes\n1, second\n", "skills", "find", "x")
        .exits(1)
        .says("does not say which", "failed    first", "cannot be fetched", "installed second");
    assertThat(repo.sh("ls .claude/skills")).isEqualTo("second");
    assertThat(repo.read(".tenon/skills/second.yaml")).contains("registry: claude-plugins");
  }
}
