package dev.tenon.discovery.design;

import static dev.tenon.discovery.design.DesignAnswers.HOME;
import static dev.tenon.discovery.design.DesignAnswers.SRS;
import static dev.tenon.discovery.design.DesignAnswers.backlog;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A design with no model, in which the user answers everything. */
class DesignInterviewTest {
  private Sandbox repo;

  @BeforeEach
  void makeRepository(@TempDir Path dir) {
    repo = Sandbox.init(dir);
  }

  @Test
  void withNoModelItIsAnInterview() {
    var answers =
        new ArrayList<>(
            List.of(
                "Short links",
                "Shortens a link; Links expire",
                "Java only",
                "1",
                "1",
                "1",
                "File: lines in a file",
                "File: lines in a file; Database: rows",
                "least work",
                "one machine",
                "scales",
                "needs a server",
                "1",
                "It is the least",
                "Visitor",
                "none",
                "Server: Java 17",
                "none",
                "Store: keeps links; Web: answers",
                "nobody",
                "web",
                "store, Web",
                "store",
                "Visitor > Web: opens; Web > Store: looks up"));
    for (DesignSectionKind topic : DesignSectionKind.values()) {
      answers.addAll(
          switch (topic) {
            case STATES ->
                List.of("live > gone: expires; lost > live: found", "live > gone: expires");
            case DATA -> List.of("Link: code, Owner; Owner: name");
            case API -> List.of("none", "none: it has pages only");
            default -> List.of("my word on " + topic.heading);
          });
    }
    Stream.of("store", "web")
        .forEach(
            id ->
                answers.addAll(
                    List.of(
                        "get(code)",
                        "looks it up",
                        "none",
                        "an unknown code gives 404",
                        id + ".java")));
    answers.add(answers.indexOf("get(code)"), "yes");

    repo.typing(String.join("\n", answers) + "\n", "design")
        .exits(0)
        .says(
            "two ways or more",
            "nobody is not in the list",
            "first state to lost",
            "say why it does not apply",
            "tenon plan short-links");

    assertThat(repo.read(HOME + "design.md"))
        .contains(
            "| Java only |",
            "| Against | one machine | needs a server |",
            "| R2 | store, web |",
            "- my word on Security",
            "- API: it has pages only",
            "e0 }o--|| e1",
            "s0 --> s1: expires");
    repo.tenon("check")
        .exits(0)
        .says("no requirement covers the constraint", "Java only", "0 errors and 1 warning");
    repo.tenon("backlog", "--yes").exits(0);
    assertThat(backlog(repo)).containsExactly("store Store []", "web Web [store]");
  }

  @Test
  void theInterviewSaysHowFarItIsAndItsOptionalPartsCanBeCutShort() {
    String answers =
        """
        Shortens a link
        1
        1
        1
        1
        File: lines; Database: rows
        skip
        skip
        skip
        skip
        1
        skip
        Visitor
        none
        Server: Java 17
        none
        Store: keeps links
        Visitor > Store: opens
        Java 17
        stop
        yes
        stop
        """;

    CommandOutcome done = repo.typing(answers, "design", "Short links").exits(0);

    done.says(
        "Part 1 of 4", "Or `skip`.", "Naming (2 of 13)", "Part 4 of 4", "`stop` to skip the rest");
    assertThat(done.err()).doesNotContain("(3 of 13)", "which steps");
    assertThat(repo.read(HOME + "design.md")).contains("- Java 17", "- Security: Not settled.");
  }

  @Test
  void whatIsSkippedIsNotSettledAndAnIdeasNotesDoNotSettleAnArea() {
    repo.write(
        HOME + "idea.md",
        "# Links\n\n## Security and privacy\n\n- Who may harm? Spammers\n\n## Constraints and risks\n\nJava\n");
    repo.typing(
            "skip\nShortens a link\nskip\n1\n1\n1\nFile: lines; Table: rows\n"
                + "skip\n".repeat(4)
                + "1\n"
                + "skip\n".repeat(3)
                + "Server\nskip\nStore: keeps links\nServer > Store: saves\n"
                + "I don't know\n".repeat(DesignSectionKind.values().length)
                + "yes\n"
                + "skip\n".repeat(5),
            "design")
        .exits(0)
        .says("cannot be skipped");
    assertThat(repo.sh("cat " + HOME + "design.md " + HOME + "components/*"))
        .contains(
            "deadline? | Not settled. |",
            "sensitive? | As noted: Who may harm? Spammers |",
            "- State machines: Not settled.",
            "- Data model: Not settled.")
        .doesNotContain("skip", "know");
    repo.tenon("check").exits(0).says("0 warnings");
  }

  @Test
  void aFeatureFindsItsFlowHoweverItIsNamed() {
    String flow =
        repo.tenon("design", "short links", "--name", "tiny", "--json").json().string("flow");
    assertThat(repo.tenon("design", "tiny", "--json").json().string("flow")).isEqualTo(flow);
    assertThat(
            repo.tenon("design", "--name", "tiny", "--json")
                .says("requirements")
                .json()
                .string("flow"))
        .isEqualTo(flow);
    repo.write(HOME + "spec.md", SRS + "\n## Security\n\nAnyone may read.\n");
    CommandOutcome bare = repo.tenon("design", "--json");
    assertThat(bare.requests())
        .extracting(request -> request.string("key"))
        .containsExactly("constraints", "load", "deployment");
    for (String words :
        List.of("short-links", "--name=short-links", "--from=" + HOME + "spec.md")) {
      assertThat(repo.tenon("design", words, "--json").json().string("flow"))
          .isEqualTo(bare.json().string("flow"));
    }
    repo.tenon("design", "short-lniks", "--json")
        .refuses("unknown-name")
        .says("did you mean `short-links`?");
  }
}
