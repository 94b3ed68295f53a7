package dev.tenon.run.landing;

import dev.tenon.flow.Approval;
import dev.tenon.flow.Flow;
import dev.tenon.git.Git;
import dev.tenon.os.Disk;
import dev.tenon.os.StopException;
import dev.tenon.os.Words;
import dev.tenon.plan.Plan;
import dev.tenon.plan.Status;
import dev.tenon.project.Approvals;
import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.run.attempt.Setback;
import dev.tenon.run.site.Checks;
import dev.tenon.run.site.Site;
import dev.tenon.run.site.Workspace;
import dev.tenon.run.testbed.CachingTestbed;
import dev.tenon.run.testbed.RetryingTestbed;
import dev.tenon.run.testbed.Testbed;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes and proves commits that are no task's, in a scratch worktree. No branch moves here, so
 * whatever fails leaves no trace in a checkout.
 */
public final class Assembly implements AutoCloseable {

  /** A commit's words. The subject is made of the first three, in the repository's manner. */
  public record Wording(String type, String id, String title, String body, List<String> trailers) {}

  private final Site site;
  private final Flow flow;
  private final String branch;
  private final Checks checks;
  private final Candidate candidate;
  private String preparedTree = "";

  /** The caller holds the site. {@code branch} is the full ref that the commits are for. */
  public Assembly(Site site, Flow flow, String branch, String start) {
    this.branch = branch;
    site.repository.requireIdentity();
    this.site = site;
    this.flow = flow;
    this.checks = Checks.ofRun(site, "finish");
    this.candidate = new Candidate(site, checks, start);
  }

  public Git git() {
    return candidate.workspace().git();
  }

  /** Commits a tree with the user's hooks and signing. A hook may change it. */
  public String commit(String tree, List<String> parents, Wording wording) {
    git().run("update-ref", "--no-deref", "HEAD", parents.get(0));
    git().run("read-tree", "--reset", "-u", tree);
    if (candidate.hasHooks() || (parents.size() > 1 && candidate.hasMergeHook())) {
      prepare(tree);
    }
    String subject = new CommitMessage(site).subject(wording.type, wording.id, wording.title);
    var message =
        new CommitMessage.Message(
            (subject + "\n\n" + wording.body).strip(), String.join("\n", wording.trailers));
    candidate
        .commit(message, parents, branch)
        .ifPresent(
            failed -> {
              throw new StopException(
                  "hook-failed",
                  Words.code(subject) + " could not be committed: " + failed.account(),
                  "put that right, then give the same command");
            });
    return candidate.commit();
  }

  /**
   * Runs the finished tasks' checks and the gates on the last commit, and tells how one failed.
   *
   * @param excusing a commit: what fails there too is let pass
   */
  public Optional<String> prove(Plan plan, @Nullable String excusing) {
    var commands = new LinkedHashMap<String, String>();
    plan.having(Status.DONE)
        .forEach(
            task ->
                task.checks().forEach(check -> commands.putIfAbsent(check, task.id() + " check")));
    // A merge may bring gates that the checkout's config does not have yet.
    Config merged =
        Project.find(site.project.environment(), Disk.folder(candidate.workspace().directory()))
            .config();
    merged.requireSafeguardsSpelt();
    Stream.concat(site.config.gates().stream(), merged.gates().stream())
        .forEach(gate -> commands.putIfAbsent(gate, "gate"));
    if (commands.isEmpty()) {
      return Optional.empty();
    }
    var items = new ArrayList<>(site.setupCommands());
    commands.forEach((command, kind) -> items.add(new Approvals.Item(kind, command)));
    Approval.require(flow, site.project, items);
    Testbed testbed =
        RetryingTestbed.onBranch(
            CachingTestbed.in(this::preparedWorkspace, site, head(), checks, Testbed.Mode.USUAL),
            site,
            head(),
            checks,
            new Waivers(site).policy(false));
    for (Map.Entry<String, String> command : commands.entrySet()) {
      Optional<Setback> failed = testbed.prove(command.getValue(), command.getKey());
      if (failed.isPresent()
          && !isWaived(command, testbed)
          && (excusing == null
              || Regressions.passesOn(site, excusing, command.getKey(), "", checks))) {
        return failed.map(Setback::account);
      }
    }
    return Optional.empty();
  }

  private boolean isWaived(Map.Entry<String, String> command, Testbed testbed) {
    return command.getValue().equals("gate")
        && new Waivers(site).covers(command.getKey(), testbed.tests(command.getKey()));
  }

  /** The project's root in the scratch worktree, set up and built for the last commit. */
  public Path prepared() {
    checks.build(preparedWorkspace());
    return candidate.workspace().directory();
  }

  private Workspace preparedWorkspace() {
    prepare(site.repository.tree(head()));
    return candidate.workspace();
  }

  /** The last commit that was made here, or else the one that this started from. */
  private String head() {
    return candidate.commit().isEmpty() ? candidate.tip() : candidate.commit();
  }

  /** Runs a hook that follows a branch's move. As in git, how it ends does not count. */
  public void announce(String hook, String arguments, Path checkout) {
    if (Files.isExecutable(site.hooks.resolve(hook))) {
      var unused = checks.hook(site.hooks.resolve(hook), arguments, checkout);
    }
  }

  private void prepare(String tree) {
    if (!tree.equals(preparedTree)) {
      Approval.require(flow, site.project, site.setupCommands());
      candidate
          .prepare()
          .ifPresent(
              failed -> {
                throw new StopException(
                    "setup-failed",
                    "In a scratch worktree, " + failed.account(),
                    "mend the branch, or `worktree.setup` in .tenon/config.yaml; then give the same command");
              });
      preparedTree = tree;
    }
  }

  @Override
  public void close() {
    candidate.close();
  }
}
