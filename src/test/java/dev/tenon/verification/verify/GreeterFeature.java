package dev.tenon.verification.verify;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.Json;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A feature to verify: a script that greets, with a spec and a finished plan on a branch of its
 * own.
 */
final class GreeterFeature {
  static final String FOLDER = ".tenon/features/greet/";
  static final String CODE = "name=${1:-world}\necho \"hello $name\"\n";
  static final String BOTH_FOUND =
      StubAgent.audit(
          StubAgent.found("R1", "greet.sh:2", "hello $name"),
          StubAgent.found("R2", "greet.sh:1", ":-world"));

  private GreeterFeature() {}

  static Sandbox in(Path dir) {
    Sandbox repo = Sandbox.init(dir);
    repo.sh("git switch -qc feat/greet");
    repo.write("greet.sh", CODE)
        .write(
            FOLDER + "spec.md",
            "# Greet\n\n## Requirements\n\n- R1 It greets by name\n- R2 It greets the world by default\n")
        .write(
            FOLDER + "plan.md",
            "---\ntenon: 1\nid: greet\n---\n# Greet\n\n- [x] T1 Greet\n  - files: `greet.sh`\n  - covers: R1, R2\n  - check: `sh greet.sh | grep -q hello`\n")
        .sh("git add -A && git commit -qm greet");
    return repo;
  }

  static Json greets(String kind, String covers, String name, String expected) {
    return StubAgent.scenario("Greets " + name, kind, covers)
        .put("command", "sh greet.sh '" + name + "' | grep -qx '" + expected + "'");
  }

  /** A model that finds both requirements, writes six scenarios that pass, and sees no gap. */
  static StubAgent content(Sandbox repo, Json... more) {
    return new StubAgent(repo)
        .says("verify-completeness", BOTH_FOUND)
        .says("verify-completeness-2", BOTH_FOUND)
        .proposes("verify-gaps")
        .proposes(
            "verify-scenarios",
            Stream.concat(
                    Stream.of(
                        greets("HAPPY", "R1", "a", "hello a"),
                        greets("EDGE", "R2", "", "hello world"),
                        greets("EDGE", "R1", "b c", "hello b c"),
                        greets("EDGE", "R1", "é", "hello é"),
                        greets("INTEGRATION", "R1", "d", "hello d"),
                        greets("INTEGRATION", "R1", "e", "hello e")),
                    Stream.of(more))
                .toArray(Json[]::new));
  }

  /** Stores scenarios S1, S2 and so on, each given as the members of a YAML flow map. */
  static void store(Sandbox repo, String... scenarios) {
    repo.commit(
        FOLDER + "scenarios.yaml",
        "tenon: 1\nscenarios:\n"
            + IntStream.range(0, scenarios.length)
                .mapToObj(
                    i ->
                        "  S"
                            + (i + 1)
                            + ": { title: Case "
                            + (i + 1)
                            + ", "
                            + scenarios[i]
                            + " }\n")
                .collect(joining()));
  }
}
