package dev.tenon.verification.trace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tenon.testing.CommandOutcome;
import dev.tenon.testing.Sandbox;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A feature with a spec, whose tasks land as a run would land them. */
record CartFeature(Sandbox repo) {
  static final String SPEC = ".tenon/features/cart/spec.md";
  static final String PLAN = ".tenon/features/cart/plan.md";
  static final String REQUIREMENTS =
      "## Requirements\n- R1 Lines have prices\n  - in whole cents\n- R2 Totals hold tax\n";

  /** T1 covers R1, and T2 covers R2. The spec is not committed yet. */
  static CartFeature planned(Path dir) {
    var cart = new CartFeature(Sandbox.init(dir));
    cart.repo
        .commit(
            PLAN,
            "---\ntenon: 1\nid: cart\n---\n# Cart\n\n"
                + Sandbox.task("T1", "covers: R1", "files: `T1.txt`")
                + Sandbox.task("T2", "covers: R2", "files: `T2.txt`", "needs: T1"))
        .write(SPEC, REQUIREMENTS);
    return cart;
  }

  static CartFeature built(Path dir) {
    CartFeature cart = planned(dir);
    cart.repo.commit(SPEC, REQUIREMENTS);
    return cart.land("T1").land("T2");
  }

  CartFeature land(String id) {
    edit(PLAN, "[ ] " + id, "[x] " + id);
    repo.sh(
        "echo %1$s >> %1$s.txt && git add %1$s.txt %2$s && git commit -qm 'feat: make %1$s' -m 'Tenon-Task: cart#%1$s'"
            .formatted(id, PLAN));
    return this;
  }

  CartFeature edit(String file, String from, String to) {
    assertThat(repo.read(file)).contains(from);
    repo.write(file, repo.read(file).replace(from, to));
    return this;
  }

  CartFeature add(String file, String text) {
    repo.write(file, repo.read(file) + text);
    return this;
  }

  CommandOutcome trace(String... arguments) {
    return repo.tenon(
        Stream.concat(Stream.of("trace"), Stream.of(arguments)).toArray(String[]::new));
  }

  /** What it prints, with the same letters for every commit. */
  String shown(int exit, String... arguments) {
    return trace(arguments).exits(exit).out().replaceAll("\\b[0-9a-f]{7}\\b", "COMMIT_");
  }
}
