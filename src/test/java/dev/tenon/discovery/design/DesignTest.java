package dev.tenon.discovery.design;

import static dev.tenon.discovery.design.DesignAnswers.HOME;
import static dev.tenon.discovery.design.DesignAnswers.SRS;
import static dev.tenon.discovery.design.DesignAnswers.backlog;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.text.Yaml;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DesignTest {
  private Sandbox repo;
  private AgentScript model;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
    model = DesignAnswers.model(repo);
  }

  private CommandOutcome design(String... arguments) {
    return model.tenon(
        Stream.concat(Stream.of("design", "--yes"), Stream.of(arguments)).toArray(String[]::new));
  }

  /** Answers each request in turn, which must have these keys. */
  private CommandOutcome answer(CommandOutcome waiting, String... keysAndAnswers) {
    CommandOutcome now = waiting;
    for (int at = 0; at < keysAndAnswers.length; at += 2) {
      assertThat(now.requests())
          .extracting(request -> request.string("key"))
          .contains(keysAndAnswers[at]);
      String text = keysAndAnswers[at + 1];
      now =
          repo.reply(now, keysAndAnswers[at], text.startsWith("{") ? AgentScript.json(text) : text);
    }
    return now;
  }

  @Test
  void aBacklogEntryBringsItsDescriptionAndItsNeighbours() {
    repo.write(".tenon/concept.md", "# Links\n\nPupils have no accounts.\n");
    repo.write(
        ".tenon/backlog.md",
        "---\ntenon: 1\ncontext: [.tenon/concept.md]\n---\n# Links\n\nA service for a school.\n\n- [ ] expiry Links expire\n\n  After a term.\n- [ ] stats Count the visits\n");
    assertThat(design("expiry").exits(0).json().string("feature")).isEqualTo("expiry");
    assertThat(model.asked("questions"))
        .contains("After a term.", "A service for a school.", "Pupils have no accounts.")
        .containsOnlyOnce("Count the visits");
    assertThat(repo.read(".tenon/features/expiry/components/store.md"))
        .contains("## Testing\n\n- Fake the clock");
  }

  @Test
  void anIdeaInTheProjectsOwnFolderIsFound() {
    repo.write("ideas/links/draft.md", "# Links\n\nFor the school's letters.\n");
    design("links").exits(0);
    assertThat(model.asked("questions")).contains("For the school's letters.");
  }

  @Test
  void aSentenceBecomesFilesThatPassTheCheck() {
    Json report = design("short links").exits(0).json();

    assertThat(model.calls())
        .containsExactly("questions", "alternatives", "architecture", "details", "components");
    assertThat(report.string("next")).isEqualTo("tenon plan short-links");
    assertThat(report.objects("components"))
        .extracting(each -> each.string("id"))
        .containsExactly("store", "web");
    assertThat(repo.read(HOME + "design.md"))
        .contains(
            "| How many links? | Thousands (inferred) |",
            "**Chosen: One file (inferred).**",
            "| Scale | thousands | billions |",
            "| R2 | store |",
            "- API: It is a toy.",
            "| live → expired | Only if: after 30 days |",
            "| Guessing | Codes have 64 bits |")
        .doesNotContain("## API");
    assertThat(repo.read(HOME + "components/store.md"))
        .contains("- Covers: R2", "- Blocks: [web](web.md)", "`src/store.java`");
    assertThat(repo.read(HOME + "overview.md"))
        .containsSubsequence("components/store.md", "components/web.md");
    repo.tenon("check").exits(0).says("0 errors and 0 warnings");
  }

  @Test
  void thePlanAttacksTheDesignAndWeighsNoApproachesAgain() {
    design("a link shortener").exits(0);
    CommandOutcome surveyed =
        answer(
            repo.tenon("plan", "--host", "--json", "--depth", "normal"),
            "survey",
            "{'complexity': 'SIMPLE', 'requirements': [{'id': 'R1', 'text': 'Shortens a link'}, {'id': 'R2', 'text': 'Links expire'}], 'explorers': []}");
    assertThat(surveyed.requests())
        .extracting(request -> request.string("key"))
        .containsExactly("challenge");
    assertThat(surveyed.requests().get(0).string("prompt")).contains("The approach of `design.md`");
  }

  @Test
  void theCodeIsScannedAndTheGuideIsFollowed() {
    repo.commit("app.py", "import flask\n").write(".tenon/guides/design.md", "Never use a queue.");
    model
        .says(
            "explore-1",
            "{'findings': [{'fact': 'It is a Flask app', 'source': 'app.py:1', 'quote': 'import flask'}]}")
        .says("explore-2", "{'findings': []}");
    design("short links").exits(0);
    assertThat(model.asked("questions")).contains("It is a Flask app", "Never use a queue.");
    assertThat(model.asked("components")).contains("It is a Flask app", "Never use a queue.");
  }

  @Test
  void aDesignIsRenewedFromItsChangedEntryAndShownAsADiff() {
    repo.write(
        ".tenon/backlog.md",
        "---\ntenon: 1\n---\n- [ ] links Short links\n\n  They last 30 days.\n");
    model.tenon("design", "links", "--yes").exits(0);
    repo.write(".tenon/backlog.md", repo.read(".tenon/backlog.md").replace("30 days", "90 days"));
    repo.tenon()
        .says("the entry links of .tenon/backlog.md has changed", "Next: tenon design links");
    CommandOutcome waiting =
        model
            .says("details", DesignAnswers.DETAILS.replace("30 days", "90 days"))
            .tenon("design", "links");
    while (!waiting.requests().get(0).string("key").equals("approve-design")) {
      waiting = repo.reply(waiting, waiting.requests().get(0).string("key"), "1");
    }
    assertThat(model.asked("questions")).contains("They last 90 days.");
    assertThat(waiting.requests().get(0).string("prompt"))
        .contains("+++ b/.tenon/features/links/design.md", "after 90 days");
    repo.reply(waiting, "approve-design", "yes").exits(0);
    assertThat(repo.tenon("--json").json().has("stale")).isFalse();
  }

  @Test
  void anSrsKeepsItsIdsAndADeferralIsShown() {
    repo.write("docs/links/srs.md", SRS);
    model.says(
        "architecture",
        DesignAnswers.ARCHITECTURE
            .replace("'R1'", "'FR-001'")
            .replace("['R2']", "[]")
            .replace(
                "'links':", "'deferred': [{'id': 'FR-002', 'reason': 'Next year'}], 'links':"));
    assertThat(design().exits(0).ids("deferred")).containsExactly("FR-002");
    assertThat(repo.read(".tenon/features/links/design.md"))
        .contains(
            "context:\n  - ",
            "docs/links/srs.md",
            "| FR-001 Shortens a link | web |",
            "Deferred: Next year")
        .doesNotContain("## Requirements");
  }

  @ParameterizedTest
  @CsvSource({".tenon/ideas/tiny/draft.md, tiny", ".tenon/features/tiny/idea.md, ''"})
  void anIdeaIsNamedAsTheContext(String path, String word) {
    repo.write(path, "# Tiny\n\nLinks are too long.\n");
    design(word).exits(0);
    assertThat(model.asked("questions")).contains("Links are too long.");
    assertThat(
            Yaml.parse(repo.read(".tenon/features/tiny/design.md").split("---\n", 3)[1], "", 1)
                .strings("context"))
        .containsExactly(path);
  }

  @Test
  void nothingFollowsFromAnUnapprovedContractOrFromNothing() {
    assertThat(design().requests().get(0).string("key")).isEqualTo("subject");
    repo.write(HOME + "contract.md", "---\ntenon: 1\nkind: contract\n---\n# Links\n");
    design().refuses("unapproved");
    design("--from", HOME + "contract.md", "--name", "other").refuses("unapproved");
    assertThat(model.calls()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "questions|'R2'|'R1'|R1 is given twice",
        "alternatives|Links are rows.|Links are lines.|two alternatives that differ",
        "alternatives|'a week', |\"\"|one rating for each criterion",
        "architecture|'needs': []|'needs': ['web']|their `needs` form a cycle",
        "architecture|['R2']|[]|no component covers R2",
        "architecture|'to': 'disk'|'to': 'cloud'|names cloud",
        "architecture|'id': 'web'|'id': '../web'|cannot be a component",
        "architecture|appends|TBD|TBD is a placeholder for",
        "details|'start': 'live'|'start': 'expired'|cannot get from expired to live",
        "details|'API'|'STACK'|API is missing",
        "details|'to': 'Link'|'to': 'User'|names User",
        "details|'Guessing', |\"\"|each row of SECURITY",
        "components|gives 404|is handled gracefully|cannot be tested",
        "components|'id': 'web'|'id': 'other'|web has no spec"
      })
  void aFaultyReplyGoesBackAndNothingIsSaved(
      String key, String good, String bad, String complaint) {
    model.says(
        key, repo.sign("answer-" + key).replace(AgentScript.json(good), AgentScript.json(bad)));
    assertThat(design("short links").exit()).isNotZero();
    assertThat(model.asked(key)).contains(complaint);
    assertThat(repo.has(HOME)).isFalse();
  }

  @Test
  void aSecondRunKeepsWhatItReplaces() {
    design("short links").exits(0);
    repo.write(HOME + "design.md", repo.read(HOME + "design.md") + "\nMY NOTE\n")
        .write(HOME + "components/mine.md", "# Mine\n");
    model
        .says("architecture", DesignAnswers.ARCHITECTURE.replace("'web'", "'site'"))
        .says("components", DesignAnswers.COMPONENTS.replace("web", "site"));

    assertThat(design("short links").exits(0).ids("retired"))
        .containsExactly(HOME + "components/web.md");

    assertThat(model.asked("architecture")).contains("MY NOTE");
    assertThat(repo.sh("cat " + HOME + "superseded/design-*")).contains("MY NOTE");
    assertThat(repo.sh("cd " + HOME + "components; ls . superseded"))
        .containsSubsequence("mine.md", "site.md", "store.md", "web-")
        .doesNotContain("web.md");
    repo.tenon("check").exits(0).says("0 errors and 0 warnings");
    repo.tenon("backlog", "--from", "short-links", "--yes").exits(0);
    assertThat(backlog(repo)).containsExactly("store Store []", "site Web [a|b] [store]");
  }

  @Test
  void aHostsUserChoosesAsksForChangesAndEdits() {
    CommandOutcome editing =
        answer(
            repo.tenon("design", "short links", "--host", "--json"),
            "questions",
            DesignAnswers.QUESTIONS,
            "load",
            "Billions",
            "alternatives",
            DesignAnswers.ALTERNATIVES,
            "choice",
            "what about a CDN?",
            "alternatives-2",
            DesignAnswers.ALTERNATIVES.replace("Database", "CDN"),
            "choice-2",
            "2",
            "architecture",
            DesignAnswers.ARCHITECTURE,
            "details",
            DesignAnswers.DETAILS,
            "approve-design",
            "use Go",
            "architecture-2",
            DesignAnswers.ARCHITECTURE.replace("Java 17", "Go 1.22"),
            "details-2",
            DesignAnswers.DETAILS,
            "approve-design-2",
            "edit it");
    assertThat(repo.has(HOME)).isFalse();
    String draft = repo.sh("ls .tenon/local/draft-*");
    repo.write(draft, repo.read(draft).replace("Keeps links.", "Keeps them all."));
    answer(
            editing,
            "edit",
            "done",
            "approve-design-3",
            "yes",
            "components",
            DesignAnswers.COMPONENTS)
        .exits(0);

    assertThat(repo.read(HOME + "design.md"))
        .contains("**Chosen: CDN.**", "| Billions |", "Go 1.22")
        .doesNotContain("inferred");
    assertThat(repo.read(HOME + "overview.md")).contains("Keeps them all.");
  }

  @Test
  void theBacklogTakesOnlyADesignThatWasMadeFromTheConcept() {
    repo.write(
        ".tenon/concept.md",
        "# Links\n\n## Features\n\n- **Shorten**: cuts\n- **Count**: counts\n");
    design("something else", "--name", "other").exits(0);
    repo.tenon("backlog", "--dry-run").exits(0).says("shorten");

    assertThat(design().exits(0).json().string("next")).isEqualTo("tenon backlog");
    repo.tenon("backlog", "--yes").exits(0);
    assertThat(backlog(repo)).containsExactly("store Store []", "web Web [a|b] [store]");
    model
        .says(
            "features",
            "{'title': 'Links', 'overview': 'Links.', 'features': [], 'unchanged': ['store', 'web']}")
        .tenon("backlog", "--yes");
    assertThat(model.asked("features"))
        .contains("short-links/components/web.md", "An unknown code gives 404")
        .doesNotContain("features/other");

    // A design that came by way of a contract names the concept only there.
    repo.write(
            HOME + "design.md",
            repo.read(HOME + "design.md").replace("context:\n  - .tenon/concept.md\n", ""))
        .write(HOME + "contract.md", "---\ncontext: [.tenon/concept.md]\n---\n# Links\n")
        .sh("rm .tenon/backlog.md");
    repo.tenon("backlog", "--dry-run").exits(0).says("store");

    repo.sh("rm .tenon/concept.md");
    repo.tenon("backlog", "--json").refuses("ambiguous-feature");
  }

  @Test
  void aPlanWithNoModelTakesTheBuildOrderAndFiles() {
    design("short links").exits(0);
    assertThat(repo.read(HOME + "design.md")).contains(". Best if: ");
    assertThat(
            repo.tenon("plan", "short-links", "--yes", "--json").exits(0).json().objects("tasks"))
        .extracting(
            task ->
                task.strings("covers") + " " + task.strings("needs") + " " + task.strings("files"))
        .containsExactly("[R2] [] [src/store.java]", "[R1] [T2] [src/web.java]");
  }

  @Test
  void everyWishForOtherAlternativesIsKept() {
    CommandOutcome third =
        answer(
            repo.tenon("design", "short links", "--host", "--json"),
            "questions",
            DesignAnswers.QUESTIONS,
            "load",
            "Billions",
            "alternatives",
            DesignAnswers.ALTERNATIVES,
            "choice",
            "what about a CDN?",
            "alternatives-2",
            DesignAnswers.ALTERNATIVES,
            "choice-2",
            "nothing that costs money");
    assertThat(third.requests().get(0).string("prompt"))
        .contains("what about a CDN?", "nothing that costs money");
    answer(
        third,
        "alternatives-3",
        DesignAnswers.ALTERNATIVES,
        "choice-3",
        "ok",
        "architecture",
        DesignAnswers.ARCHITECTURE);
  }

  @Test
  void aLaterSpecThatUsesTheDesignsIdsForOtherThingsIsNoticed() {
    design("short links", "--name", "tiny").exits(0);
    assertThat(repo.tenon("check", "--json").out()).doesNotContain("id-clash");
    repo.write(
        ".tenon/features/tiny/spec.md",
        "# Tiny\n\n## Requirements\n\n- R1 Counts the visits of 1 link\n- R3 Has 1 more\n");
    repo.tenon("check", "--json").says("id-clash", "different things under R1\"");
    repo.tenon("check").says("`tenon design tiny`");
    model.says("architecture", DesignAnswers.ARCHITECTURE.replace("'R2'", "'R3'"));
    design("tiny").exits(0);
    assertThat(repo.tenon("check", "--json").out()).doesNotContain("id-clash");
  }
}
