package dev.tenon.setup.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RuleCommandsTest {
  private static final String RULES = ".tenon/rules.md";
  private static final String API = ".tenon/rules/api.md";

  @TempDir Path dir;
  Sandbox repo;

  @BeforeEach
  void start() {
    repo = Sandbox.init(dir);
  }

  private CommandOutcome add(String... arguments) {
    return repo.tenon(
        Stream.concat(Stream.of("rules", "add", "--json"), Stream.of(arguments))
            .toArray(String[]::new));
  }

  private List<String> listed(String... files) {
    return texts(
        repo.tenon(
            Stream.concat(Stream.of("rules", "list", "--json"), Stream.of(files))
                .toArray(String[]::new)),
        "rules");
  }

  private static List<String> texts(CommandOutcome outcome, String list) {
    return outcome.exits(0).json().objects(list).stream().map(rule -> rule.string("text")).toList();
  }

  @Test
  void severalAreAddedAtOnce() {
    add("Money is in cents; Routes use kebab-case", "Log no secret").exits(0);
    add("Dates", "are", "in UTC").exits(0);
    repo.piping("- Test first\r\n\r\n2. Keep it short\n", "rules", "add", "-").exits(0);
    assertThat(repo.read(RULES))
        .isEqualTo(
            """
        ---
        tenon: 1
        ---
        # Rules

        - Money is in cents
        - Routes use kebab-case
        - Log no secret
        - Dates are in UTC
        - Test first
        - Keep it short
        """);
  }

  @Test
  void usersTextStaysOneRule() {
    List<String> texts =
        List.of(
            "Never write `a(); b()` on a line",
            "Label a fix; otherwise label nothing",
            "Avoid var; use let instead",
            "# is no comment here",
            "[ ] marks open work",
            "<b> is not $1 allowed",
            "金额以分为单位");
    texts.forEach(text -> add(text).exits(0));
    add("--whole", "Plan well; build fast").exits(0);
    assertThat(listed())
        .startsWith(texts.toArray(String[]::new))
        .endsWith("Plan well; build fast")
        .hasSize(8);
  }

  @Test
  void aDuplicateIsNoticedDespiteCaseAndPunctuation() {
    add("Don't use **raw SQL**.", "Write C# only", "Compare with `==`").exits(0);
    CommandOutcome again =
        add(
            "--area",
            "db",
            "dont use RAW-SQL!",
            "Write C only",
            "Compare with `!=`",
            "write c ONLY.");
    assertThat(texts(again, "duplicates")).containsExactly("dont use RAW-SQL!", "write c ONLY.");
    assertThat(texts(again, "added")).containsExactly("Write C only", "Compare with `!=`");
  }

  @Test
  void anotherAreasRuleIsNoDuplicateAndAKnownRuleCanGetAPattern() {
    add("area:api", "--paths", "src/api", "No logging here").exits(0);
    assertThat(texts(add("--area", "web", "--paths", "web", "No logging here"), "added"))
        .hasSize(1);
    assertThat(texts(add("--area", "api", "no logging here", "--forbid", " log` "), "changed"))
        .hasSize(1);
    assertThat(
            add("--area", "api", "no logging here", "--forbid", " log` ")
                .json()
                .objects("duplicates")
                .get(0)
                .object("of")
                .strings("forbid"))
        .containsExactly(" log` ");
  }

  @Test
  void aModelNoticesTheSameMeaningAndAContradiction() {
    add("Store money in cents", "Indent with tabs").exits(0);
    add("Never print", "--forbid", "print").exits(0);
    CommandOutcome waiting =
        add(
            "--host",
            "--area",
            "py",
            "--paths",
            "py",
            "Amounts are whole cents",
            "Indent with spaces",
            "Print progress");
    assertThat(waiting.requests().get(0).string("prompt"))
        .contains("1. Store money in cents", "4. Amounts are whole cents");
    assertThat(repo.has(".tenon/rules/py.md")).isFalse();
    assertThat(
            repo.reply(
                    waiting,
                    "compare",
                    AgentScript.json("{'pairs': [{'rule': 1, 'other': 9, 'relation': 'SAME'}]}"))
                .requests()
                .get(0)
                .strings("problems"))
        .hasSize(1);
    CommandOutcome done =
        repo.reply(
            waiting,
            "compare",
            AgentScript.json(
                "{'pairs': [{'rule': 4, 'other': 1, 'relation': 'SAME'}, {'rule': 5, 'other': 2, 'relation': 'CONTRARY'}, {'rule': 6, 'other': 3, 'relation': 'CONTRARY'}]}"));
    assertThat(texts(done, "duplicates")).containsExactly("Amounts are whole cents");
    done.says("--overrides 3");
    assertThat(listed("py/a.py"))
        .containsExactly(
            "Store money in cents", "Never print", "Indent with spaces", "Print progress");
    assertThat(texts(add("--host", "--force", "Amounts are whole cents"), "added")).hasSize(1);
  }

  @Test
  void aRuleIsAddedThoughTheAgentFails() {
    add("First rule").exits(0);
    add("Second rule", "--agent-command", "exit 7").exits(0).says("Only the wording");
    assertThat(listed()).hasSize(2);
  }

  @Test
  void withNoTextItAsksAndATerminalIsAskedForANewAreasPaths() {
    repo.commit("src/api/a.js", "");
    repo.reply(add(), "rule", "One thing; Another thing").exits(0);
    repo.typing("Version each route\n1\n", "rules", "add", "--area", "api")
        .exits(0)
        .says("src/api");
    assertThat(listed("src/api/a.js"))
        .containsExactly("One thing", "Another thing", "Version each route");
    assertThat(listed("web/a.js")).hasSize(2);
  }

  @Test
  void theMoreSpecificComesLaterAndOverrides() {
    add("Use tabs").exits(0);
    add("--area", "base", "Name in camelCase").exits(0);
    add("--area", "zone", "--paths", "src", "Keep src small").exits(0);
    add(
            "--area",
            "api",
            "--paths",
            "src/api/**/*.{js,ts},docs/api.md",
            "Use spaces",
            "--overrides",
            "tabs")
        .exits(0);
    String before = repo.fingerprint();
    assertThat(listed("src/api/v1/a.ts"))
        .containsExactly("Name in camelCase", "Keep src small", "Use spaces");
    assertThat(listed("README")).containsExactly("Use tabs", "Name in camelCase");
    assertThat(listed("src/api/a.ts", "README")).contains("Use tabs", "Use spaces");
    repo.tenon("rules", "list", "docs/api.md").says("1  (overridden by 3) Use tabs");
    assertThat(repo.fingerprint()).isEqualTo(before);
    repo.write("src/api/a.ts", "");
    assertThat(listed("-C", "src", "api/a.ts")).contains("Use spaces");
    add("Use nothing", "--overrides", "spaces").refuses("usage");
  }

  @Test
  void onlyTheNeededBytesChange() {
    String head =
        "\uFEFF# Ours\r\n\r\n## Rules\r\n\r\n* One,\r\n  wrapped\r\n  - check: `true`\r\n";
    String tail = "\r\nProse.\r\n\r\n## Example\r\n\r\n```\r\n- no rule\r\n```";
    repo.write(RULES, head + tail);
    add("Two of them", "--check", "echo `date`").exits(0);
    assertThat(repo.read(RULES))
        .isEqualTo(head + "* Two of them\r\n  - check: `` echo `date` ``\r\n" + tail);
    assertThat(listed()).containsExactly("One, wrapped", "Two of them");
    repo.tenon("rules", "remove", "2").exits(0).says("Two of them", "echo `date`");
    assertThat(repo.read(RULES)).isEqualTo(head + tail);
  }

  @Test
  void pathsAreAddedInTheStyleOfTheFile() {
    Map.of(
            "---\npaths: [a] # ours\n---\n", "---\npaths: ['b/*', a] # ours\n---\n",
            "---\npaths:\n  - a # ours\n---\n", "---\npaths:\n  - 'b/*'\n  - a # ours\n---\n",
            "---\npaths: a\nx: 1\n---\n", "---\npaths: [a, 'b/*']\nx: 1\n---\n",
            "---\nx: 1\n---\n", "---\nx: 1\npaths: ['b/*']\n---\n",
            "- Old\n", "---\ntenon: 1\npaths: ['b/*']\n---\n- Old\n")
        .forEach(
            (before, after) -> {
              repo.write(API, before);
              add("--area", "api", "--paths", "b/*").exits(0).says("There is no file in");
              assertThat(repo.read(API)).isEqualTo(after);
            });
  }

  @Test
  void badInputWritesNothing() {
    repo.env("API_TOKEN", "s3cr3t-value-1");
    add("No thing", "--forbid", "(").refuses("bad-pattern");
    add("--area", "../x", "A rule").refuses("usage");
    add("--area", "x", "--paths", "../y", "A rule").refuses("usage");
    add("--paths", "src", "A rule").refuses("usage");
    add("One rule", "Two rules", "--check", "true").refuses("usage");
    add("...").refuses("usage");
    add("Use s3cr3t-value-1 always").refuses("secret");
    assertThat(repo.has(".tenon")).isFalse();
    repo.write(RULES, "```\nopen");
    add("A rule").refuses("bad-rules");
    repo.write(RULES, "---\ntenon: 2\n---\n");
    add("A rule").refuses("newer-format");
    repo.sh("rm " + RULES + "; ln -s \"$SIDE\" .tenon/rules");
    add("--area", "x", "A rule").refuses("outside-project");
  }

  @Test
  void checkReportsBrokenRulesAndARunDoesNotStartWithThem() {
    repo.plan(Sandbox.task("T1"))
        .write(
            API,
            """
        ---
        path: [src]
        ---
        - One
          - forbid: `(`
          - checks: `true`
          - check: run `a` or else `b`
          - overrides: Nothing
          - Check: that it reads well
        - check: `true`

        No bullet here
          forbid: `x`
        """);
    assertThat(repo.tenon("check", "--json").exits(1).json().objects("problems"))
        .extracting(problem -> problem.number("line") + " " + problem.string("code"))
        .containsExactly(
            "2 unknown-key",
            "5 bad-pattern",
            "6 unknown-field",
            "7 bad-field",
            "8 unknown-rule",
            "10 stray-field",
            "13 stray-field");
    repo.run(Sandbox.TOUCH).refuses("bad-pattern").says(API + ":5");
    repo.tenon("rules", "remove", "1").exits(0);
  }

  @Test
  void aRuleOfOneWordDoesNotJoinItsNeighbours() {
    add("Use tabs", "Write tests first", "DRY").exits(0);
    add("Prefer", "snake case").exits(0);
    assertThat(listed())
        .containsExactly("Use tabs", "Write tests first", "DRY", "Prefer snake case");
  }

  @Test
  void aMinusSignMakesAnotherRule() {
    add("Return -1 on failure", "Return 1 on failure", "Use UTF-8", "Use UTF8").exits(0);
    assertThat(listed())
        .containsExactly("Return -1 on failure", "Return 1 on failure", "Use UTF-8");
  }

  @Test
  void anEmptyNameOrAnotherSpellingOfAnAreaIsRefused() {
    add("Version every route", "--area", "API").exits(0);
    add("Page every list", "--area", "api").exits(2).says("--area API");
    repo.tenon("rules", "remove", "").exits(2).says("no rule is named");
    assertThat(listed()).containsExactly("Version every route");
  }
}
