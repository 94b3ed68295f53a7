package dev.tenon.workflow.verify;

import static java.util.stream.Collectors.joining;

import dev.tenon.check.results.TestResults;
import dev.tenon.flow.Approval;
import dev.tenon.os.Lock;
import dev.tenon.os.Words;
import dev.tenon.project.Approvals;
import dev.tenon.project.config.Config;
import dev.tenon.run.landing.Waivers;
import dev.tenon.run.overlay.AddedTests;
import dev.tenon.run.site.Site;
import dev.tenon.run.testbed.RetryingTestbed;
import dev.tenon.workflow.scenario.ScenarioFile;
import dev.tenon.workflow.scenario.Server;
import dev.tenon.workflow.scenario.Stage;
import dev.tenon.workflow.scope.Scenarios;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a verification runs things. The worktree, server and browser come when they are first
 * needed.
 */
final class Grounds implements AutoCloseable {
  private final Case work;
  private final Site site;
  private final Lock hold;
  private @Nullable Trial trial;
  private @Nullable Stage stage;

  Grounds(Case work) {
    this.work = work;
    this.site = work.site();
    this.hold = site.hold();
  }

  /** The project's config, with the proposed gates that the plan was run with. */
  Config config() {
    return site.config;
  }

  List<Approvals.Item> commands(Scenarios stored) {
    return Stage.commands(work.project(), Server.of(work.project(), stored), stored.all());
  }

  void approve(List<Approvals.Item> items) {
    if (!items.isEmpty()) {
      Approval.require(
          work.flow(),
          work.project(),
          summary(items),
          Stream.concat(site.setupCommands().stream(), items.stream()).toList());
    }
  }

  private String summary(List<Approvals.Item> items) {
    List<Approvals.Item> scenarios = commands(ScenarioFile.read(work.subject()));
    List<String> shown =
        new Approvals(work.project())
            .missing(items).stream()
                .filter(scenarios::contains)
                .map(Approvals.Item::purpose)
                .toList();
    return shown.isEmpty()
        ? ""
        : "Tenon is about to verify the feature with its scenarios. Each tries it as a user would, and passes if its commands succeed. They are in "
            + work.project().shown(work.subject().document(Scenarios.FILE))
            + "."
            + ScenarioFile.read(work.subject()).all().stream()
                .filter(scenario -> shown.contains(scenario.id()))
                .map(scenario -> "\n  " + Words.oneLine(scenario.label()))
                .collect(joining());
  }

  Trial trial() {
    if (trial == null) {
      trial = new Trial(site, work.present().commit(), retryPolicy(), work.bench().listener());
    }
    return trial;
  }

  private RetryingTestbed.Policy retryPolicy() {
    var added =
        new AddedTests(
            site,
            work.subject().plan().tasks(),
            List.of(),
            work.span().base(),
            work.present().commit());
    return new RetryingTestbed.Policy() {
      @Override
      public boolean isWaived(String command, TestResults tests) {
        return new Waivers(site).covers(command, tests);
      }

      @Override
      public boolean isOfNewTest(String command, TestResults tests) {
        return added.include(command, tests);
      }
    };
  }

  Stage stage(Server server) {
    // The round that looks for gaps may have brought the first server.
    if (stage != null && !stage.server().equals(server)) {
      closeStage();
    }
    if (stage == null) {
      stage =
          new Stage(
              work.subject(),
              server,
              () -> trial().directory(),
              work.options().run().timeout(work.project().config()),
              work.bench().interruption());
    }
    return stage;
  }

  /** Ends the server, whose port another feature's may need. */
  void closeStage() {
    if (stage != null) {
      stage.close();
      stage = null;
    }
  }

  /** Gives the worktree back, so that the next use gets a clean one. */
  void reset() {
    closeStage();
    if (trial != null) {
      trial.close();
      trial = null;
    }
  }

  @Override
  public void close() {
    try (hold;
        Trial tree = trial;
        Stage playing = stage) {
      stage = null;
    }
  }
}
