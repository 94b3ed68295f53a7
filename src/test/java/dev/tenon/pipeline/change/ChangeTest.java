package dev.tenon.pipeline.change;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.system.FileOperations;
import dev.tenon.system.Json;
import dev.tenon.testing.AgentScript;
import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import dev.tenon.testing.SlowTest;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The feature "booking" is built and finished, and "search" is planned. */
@SlowTest
class ChangeTest {
  private static final String CONCEPT = ".tenon/concept.md";
  private static final String BACKLOG = ".tenon/backlog.md";
  private static final String LIVING = ".tenon/specs/booking.md";
  private static final String BOOKING = ".tenon/features/booking/";
  private static final String FOLLOW_UP = ".tenon/features/owner-approves/";
  private static final String REQUEST = "Reservations now need the owner's approval";
  private static final String EDITS =
      String.join(
          ", ",
          edit(CONCEPT, "is confirmed at once", "waits for the owner"),
          edit(BACKLOG, "is confirmed at once", "waits for the owner"),
          edit(
              BOOKING + "spec.md",
              "is confirmed at once\\n  - Reserve, and see confirmed",
              "waits for the owner\\n  - Reserve, and see waiting"));

  private Sandbox repo;
  private AgentScript model;

  @BeforeEach
  void buildBooking(@TempDir Path dir) {
    repo =
        Sandbox.init(dir)
            .commit(
                CONCEPT,
                "# Tools\n\n## Features\n\n- **Booking**: a reservation is confirmed at once\n- **Search**: finds tools by name\n");
    repo.tenon("backlog", "--yes").exits(0);
    repo.commit(
            BOOKING + "spec.md",
            """
        # Booking

        ## Requirements

        - R1 A reservation is confirmed at once
          - Reserve, and see confirmed
        - R2 A reservation is listed
          - Reserve, and see 1 row
        - R3 A reservation is mailed
          - Reserve, and get 1 mail

        ## Decisions

        - Dates are whole days
        """)
        .commit("state", "confirmed\n");
    model = new AgentScript(repo);
    planWith(
        "R1 R2 R3",
        AgentScript.task(
            "T1",
            "'covers': ['R1', 'R2', 'R3'], 'checks': ['test -f T1.txt && grep -q confirmed state']"));
    model.tenon("build", "booking", "--yes", "--no-review", "--no-verify").exits(0);
    repo.commit(
        BOOKING + "scenarios.yaml",
        """
        scenarios:
          S1: { title: Confirms, covers: R1, command: grep -q confirmed state }
          S2: { title: Lists, covers: R2, command: grep -qx confirmed state }
          S3: { title: Mails, covers: R3, command: test -f state }
        """);
    propose(EDITS, "'brokenScenarios': ['booking/S2']");
  }

  private static String edit(String path, String old, String replacement) {
    return "{'path': '%s', 'old': '%s', 'replacement': '%s'}".formatted(path, old, replacement);
  }

  private void propose(String edits, String more) {
    model.says(
        "change",
        "{'title': 'Owner approves', 'summary': 'The owner approves each reservation.', 'edits': ["
            + edits
            + "]"
            + (more.isEmpty() ? "" : ", " + more)
            + "}");
  }

  private void planWith(String ids, String task) {
    String requirements =
        Stream.of(ids.split(" ", -1))
            .map(id -> "{'id': '" + id + "', 'text': 'It meets " + id + "'}")
            .collect(Collectors.joining(", "));
    model.says(
        "survey",
        "{'complexity': 'TRIVIAL', 'requirements': ["
            + requirements
            + "], 'explorers': [], 'plan': {'title': 'Work', 'goal': 'It works.', 'tasks': ["
            + task
            + "]}}");
  }

  private void finish(String feature) {
    repo.sh("git add -A && git commit -qm documents --allow-empty");
    repo.tenon("verify", feature, "--yes").exits(0);
    repo.tenon("finish", feature, "--yes").exits(0);
  }

  private void buildFollowUp(String name, String ids, String state) {
    planWith(
        ids,
        "{'id': 'T1', 'title': 'Change it', 'files': ['state'], 'covers': ['"
            + ids.replace(" ", "', '")
            + "'], 'run': 'echo "
            + state
            + " > state', 'checks': ['grep -q "
            + state
            + " state'], 'lines': 1, 'estimate': '1m'}");
    model.tenon("build", name, "--yes", "--no-review", "--no-verify").exits(0);
  }

  @Test
  void aChangeGoesFromOneApprovalToTheCodeAndTheLivingSpecs() {
    finish("booking");
    planWith("R1", AgentScript.task("T2", "'covers': ['R1']"));
    model.tenon("plan", "search", "--yes").exits(0);
    repo.write(
        ".tenon/decisions.md", "## Constraints\n\n- C1 Nobody waits\n- C2 It runs offline\n");
    String concept = "\uFEFF" + repo.read(CONCEPT).replace("\n", "\r\n");
    FileOperations.write(repo.root().resolve(CONCEPT), concept.getBytes(UTF_16LE));
    String spec =
        repo.read(BOOKING + "spec.md").replace("# Booking", "# Bookings").replace("\n", "\r\n");
    repo.write(BOOKING + "spec.md", spec);
    String living = repo.read(LIVING);
    propose(
        EDITS
            + ", "
            + edit(
                BOOKING + "spec.md",
                "- R3 A reservation is mailed\\n  - Reserve, and get 1 mail",
                "- R4 The owner declines\\n  - Decline, and see 0 rows"),
        "'brokenScenarios': ['booking/S2'], 'removed': ['R3'], 'overturned': ['C1']");
    String files = repo.sh("find .tenon -type f | sort | xargs cksum");
    assertThat(model.tenon("change", REQUEST, "--dry-run").exits(0).json().flag("written"))
        .isFalse();
    assertThat(repo.sh("find .tenon -type f | sort | xargs cksum")).isEqualTo(files);

    model.calls();
    CommandOutcome approval = model.tenon("change", REQUEST);
    assertThat(model.asked("change"))
        .contains(
            REQUEST,
            "finds tools by name",
            "**booking.R1**",
            "scenario booking/S2 Lists: grep",
            "C2 It runs offline",
            "- search:");
    assertThat(approval.requests().get(0).string("prompt"))
        .containsSubsequence(
            "booking.R1 changes",
            "booking/S1 Confirms",
            "booking.R2 stays",
            "booking/S2 Lists",
            LIVING,
            "+++ b/" + CONCEPT,
            "+++ b/" + BOOKING + "spec.md",
            "Save this change?");
    assertThat(repo.reply(approval, "review", "yes").exits(0).json().string("next"))
        .isEqualTo("tenon build owner-approves");
    assertThat(model.calls()).containsExactly("change");
    assertThat(repo.root().resolve(CONCEPT))
        .hasBinaryContent(
            concept.replace("is confirmed at once", "waits for the owner").getBytes(UTF_16LE));
    assertThat(repo.read(BOOKING + "spec.md"))
        .isEqualTo(
            spec.replace("is confirmed at once", "waits for the owner")
                .replace("see confirmed", "see waiting")
                .replace("R3 A reservation is mailed", "R4 The owner declines")
                .replace("Reserve, and get 1 mail", "Decline, and see 0 rows"));
    assertThat(repo.read(".tenon/decisions.md"))
        .contains(REQUEST + " (This overturns C1", "- C2 It runs offline")
        .doesNotContain("- C1");
    assertThat(repo.tenon("check", "--json").exits(0).json().objects("problems"))
        .singleElement()
        .satisfies(problem -> assertThat(problem.string("message")).contains("constraint C2"));
    repo.tenon("trace", "--stale", "booking").exits(1).says("Next: tenon build owner-approves");
    repo.sh("git add -A && git commit -qm change");
    repo.tenon("finish", "booking", "--yes", "--force=again").exits(0);
    assertThat(repo.read(LIVING)).isEqualTo(living);

    buildFollowUp("--next", "R1 R2 R3 R4", "waiting");
    finish("owner-approves");
    assertThat(repo.read(FOLLOW_UP + "verify.md")).contains("replaces R1", "replaces R2");
    assertThat(repo.sh("cat .tenon/specs/*"))
        .contains(
            "**booking.R1** A reservation waits for the owner\n",
            "**booking.R2** A reservation is listed\n",
            "The owner declines\n")
        .doesNotContain("confirmed", "mailed");
    repo.tenon("trace", "booking", "--strict").exits(0);
    repo.tenon("trace", "booking", "--stale").exits(0);

    // The same requirement changes again, in the first spec and in the follow-up's.
    propose(
        Stream.of(BOOKING, FOLLOW_UP)
            .map(folder -> edit(folder + "spec.md", "waits for the owner", "waits for a deposit"))
            .collect(Collectors.joining(", ")),
        "");
    assertThat(model.tenon("change", "Take a deposit", "--yes").exits(0).json().string("followUp"))
        .isEqualTo("owner-approves-2");
    buildFollowUp("owner-approves-2", "R1", "deposit");
    finish("owner-approves-2");
    assertThat(repo.read(LIVING))
        .contains("**booking.R1** A reservation waits for a deposit\n")
        .doesNotContain("for the owner");
  }

  @Test
  void aChangeKeepsEveryRequirementTestedAndSaysWhatItRenewsAndWhatToCommit() {
    repo.commit(
        BOOKING + "scenarios.yaml",
        """
        scenarios:
          S1: { title: Confirms, covers: [R1, R2, R3], command: grep -q confirmed state }
          S2: { title: Mails, covers: R3, command: test -f state }
        """);
    finish("booking");
    propose(EDITS, "");
    CommandOutcome approval = model.tenon("change", REQUEST);
    assertThat(approval.requests().get(0).string("prompt"))
        .contains("booking.R2 stays", BOOKING + "plan.md: only the record of its sources")
        .doesNotContain("booking.R3 stays");
    Json done = repo.reply(approval, "review", "yes").exits(0).json();
    assertThat(done.strings("renewed")).containsExactly(BOOKING + "plan.md");
    assertThat(done.strings("documents"))
        .containsExactlyInAnyOrderElementsOf(
            repo.sh("git ls-files -mo --exclude-standard").lines().toList());
    repo.tenon().says("Next: " + done.string("next"));

    planWith("R1 R2", AgentScript.task("T3", "'covers': ['R1', 'R2']"));
    model.tenon("plan", "owner-approves", "--yes").exits(0);
    String progress =
        String.join(
            "\n",
            repo.tenon("run", "owner-approves", "--yes", "--host", "--json")
                .json()
                .strings("progress"));
    assertThat(progress).containsSubsequence("Committed the plan", "`git add ");
    repo.sh(progress.replaceFirst("(?s).*`(git add [^`]*)`.*", "$1 -qm documents"));
    assertThat(repo.sh("git status --porcelain")).isEmpty();
  }

  @Test
  void finishDoesNotRepeatAConstraintThatTheLivingSpecsState() {
    repo.commit(".tenon/decisions.md", "## Constraints\n\n- C1 It runs offline\n- C2 It is free\n");
    repo.commit(
        ".tenon/specs/base.md",
        "# Base\n\n- **base.R1** No page needs a network (constraint C1)\n");
    repo.commit(
        BOOKING + "spec.md",
        """
        # Booking

        ## Requirements

        - R1 It runs offline. (constraint C1)
        - R2 Mail is queued while offline (constraint C1)
        - R3 It is free (constraint C2)
        """);
    repo.sh("git add -A && git commit -qm documents --allow-empty");
    repo.tenon("finish", "booking", "--yes", "--force=test")
        .exits(0)
        .says("base.R1 already states its constraint");
    assertThat(repo.sh("cat .tenon/specs/*"))
        .contains("Mail is queued", "It is free")
        .doesNotContain("It runs offline");
  }

  @Test
  void anUnfinishedFeatureCanBeFinishedAfterItsFollowUp() {
    model.tenon("change", REQUEST, "--yes").exits(0);
    repo.tenon().says("Next: tenon build owner-approves");
    propose(edit(BOOKING + "spec.md", "see waiting", "see pending"), "");
    model
        .tenon("change", "Call it pending", "--yes")
        .exits(1)
        .says("is the unbuilt work on R1 of booking");
    buildFollowUp("owner-approves", "R1 R2", "waiting");
    finish("owner-approves");
    finish("booking");
    assertThat(repo.sh("cat .tenon/specs/*"))
        .containsOnlyOnce("waits for the owner")
        .containsOnlyOnce("is mailed");
  }

  @Test
  void unbuiltWorkGoesToTheBacklogOrItsPlanAndOtherStalenessStays() {
    planWith("R1", AgentScript.task("T2", "'covers': ['R1']"));
    model.tenon("plan", "search", "--yes").exits(0);
    repo.commit(".tenon/specs/mail.md", "# Mail\n\n- **R1** Mail is plain text\n");
    repo.write(CONCEPT, repo.read(CONCEPT) + "\nIt is free.\n");
    propose(
        edit(CONCEPT, "by name", "by tag") + ", " + edit(BACKLOG, "by name", "by tag"),
        "'newEntries': [{'id': 'tags', 'title': 'Tags', 'description': 'Tools have tags.'}], 'builtChanges': [{'replaces': 'mail#R1', 'text': 'Mail names the tags', 'acceptance': ['See 1 tag']}]");
    Json done = model.tenon("change", "Search by tag", "--yes").exits(0).json();
    assertThat(done.strings("commands"))
        .startsWith(
            "tenon plan --update --plan search 'Search by tag'", "tenon build owner-approves");
    assertThat(done.objects("stale"))
        .extracting(stale -> stale.string("renew"))
        .containsExactly("tenon backlog", "tenon plan --update search");
    assertThat(repo.tenon("status", "backlog", "--json").taskIds())
        .containsExactly("booking", "owner-approves", "search", "tags");
    assertThat(repo.read(FOLLOW_UP + "spec.md"))
        .contains("- R1 Mail names the tags (replaces mail#R1)\n  - See 1 tag");

    propose("", "'cancelledEntries': ['tags'], 'renewed': ['" + BACKLOG + "']");
    assertThat(model.tenon("change", "No tags after all", "--yes").exits(0).json().objects("stale"))
        .hasSize(1);
    assertThat(model.asked("change")).contains("+It is free.");
    assertThat(repo.read(BACKLOG)).contains("status: cancelled");
  }

  @Test
  void wrongEditsGoBackAndAnEditOfTheUsersIsKept() {
    propose(
        String.join(
            ", ",
            edit(LIVING, "", "x"),
            edit(BACKLOG, "[x] booking", "[ ] booking"),
            edit(BOOKING + "spec.md", "whole days", "hours"),
            edit(CONCEPT, "**", "")),
        "'brokenScenarios': ['booking/S9'], 'cancelledEntries': ['booking'], 'builtChanges': [{'replaces': 'booking.R2'}]");
    model
        .tenon("change", "Anything", "--yes")
        .exits(1)
        .says(
            "is not one of the documents",
            "edit only titles",
            "must keep the earlier decision",
            "contains more than once",
            "booking/S9 is not one",
            "so edit it there");
    repo.tenon("change", " ", "--json").refuses("no-request");

    propose(EDITS, "");
    CommandOutcome approval = model.tenon("change", REQUEST);
    model.says(
        "change-2",
        repo.sign("answer-change")
            .replace("waits for the owner", "waits for the owner for 2 days"));
    CommandOutcome second = repo.reply(approval, "review", "Two days at most");
    assertThat(model.asked("change-2")).contains("Two days at most");
    assertThat(second.requests().get(0).string("prompt"))
        .contains(
            "+- R1 A reservation waits for the owner for 2 days", "approval (Two days at most)");
    repo.reply(second, "review-2", "no").stops("not-approved");
    assertThat(repo.sh("git status --porcelain")).isEmpty();
    repo.write(CONCEPT, repo.read(CONCEPT).replace("by name", "by colour"));
    model.calls();
    CommandOutcome done = model.tenon("change", REQUEST, "--yes").exits(0);
    assertThat(model.calls()).isEmpty();
    assertThat(repo.read(CONCEPT)).contains("waits for the owner", "by colour");
    assertThat(done.json().objects("stale").get(0).string("file")).isEqualTo(BACKLOG);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCrashLeavesAllOrNothing(boolean editedSince) {
    repo.env("TENON_JAVA_OPTS", "-Dtenon.crash=transaction.written:1")
        .spawn(AgentScript.with("change", REQUEST, "--yes"))
        .await()
        .exits(137);
    assertThat(repo.sh("git status --porcelain")).isEqualTo(" M " + CONCEPT);
    repo.tenon("check").says("a change was interrupted");
    repo.tenon().says("Next: tenon resume");
    if (editedSince) {
      repo.write(BOOKING + "spec.md", repo.read(BOOKING + "spec.md") + "- Mine\n");
      repo.tenon("check", "--accept").exits(0);
      assertThat(repo.sh("git status --porcelain")).isEqualTo(" M " + BOOKING + "spec.md");
    }
    model.calls();
    repo.tenon("resume").exits(0);
    assertThat(model.calls()).isEmpty();
    assertThat(repo.read(BOOKING + "spec.md"))
        .contains("waits for the owner")
        .endsWith(editedSince ? "- Mine\n" : "days\n");
    assertThat(repo.read(BACKLOG)).containsOnlyOnce("owner-approves");
  }
}
