package dev.tenon.planning.merge;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.util.List;

/** Edits of a plan as commits, for the tests of merging. */
final class PlanBranches {
  static final String BASE = "---\ntenon: 1\n---\n- [ ] T1 Cart\n- [ ] T2 Prices\n- [ ] T3 Tax\n";

  private PlanBranches() {}

  static void append(Sandbox repo, String tasks) {
    repo.commit("plan.md", repo.read("plan.md") + tasks);
  }

  /** Ticks a task in a commit such as a run makes. */
  static void land(Sandbox repo, String id) {
    repo.write("plan.md", repo.read("plan.md").replace("[ ] " + id + " ", "[x] " + id + " "))
        .sh(
            "echo done > \"$(git branch --show-current)-"
                + id
                + "\" && git add . && git commit -qm 'feat: land' -m 'Tenon-Task: plan.md#"
                + id
                + "'");
  }

  static CommandOutcome git(Sandbox repo, String arguments) {
    return repo.start(List.of("sh", "-c", "git " + arguments)).await();
  }
}
