package dev.tenon.workflow.verify;

import dev.tenon.format.PlanFiles;
import dev.tenon.format.own.Parent;
import dev.tenon.format.own.Sections;
import dev.tenon.os.Disk;
import dev.tenon.os.InputException;
import dev.tenon.os.Lock;
import dev.tenon.os.Secrets;
import dev.tenon.os.StopException;
import dev.tenon.os.Text;
import dev.tenon.os.Words;
import dev.tenon.plan.Status;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.Lessons;
import dev.tenon.project.plans.PlanFile;
import dev.tenon.project.plans.Plans;
import dev.tenon.run.RepairTasks;
import dev.tenon.run.landing.Notes;
import dev.tenon.run.site.Site;
import dev.tenon.workflow.expectations.ExpectationDecisions;
import dev.tenon.workflow.lessons.Faults;
import dev.tenon.workflow.scenario.Tried;
import dev.tenon.workflow.scope.Committed;
import dev.tenon.workflow.scope.Scenarios;
import dev.tenon.workflow.scope.Subject;
import dev.tenon.workflow.scope.Verdicts;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Writes down a verification: its documents, the backlog and the project's notes, and one commit of
 * only those.
 */
final class Bookkeeping {
  private static final String VERIFIED = "Verified features";

  private final Case work;
  private final Subject subject;
  private final Project project;
  private final Conclusion end;
  private final List<Path> files = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  private Bookkeeping(Case work, Conclusion end) {
    this.work = work;
    this.subject = work.subject();
    this.project = subject.project();
    this.end = end;
  }

  /**
   * With {@code planChanged}, the plan may hold repairs that did not land, and is committed too.
   */
  static VerifyReport of(Case work, Conclusion end, boolean feedback, boolean planChanged) {
    Site site = work.site();
    try (Lock unused = site.hold()) {
      var bookkeeping = new Bookkeeping(work, end);
      if (planChanged && RepairTasks.landWithTheirCode(work.subject().file())) {
        bookkeeping.files.add(work.subject().file().path());
      }
      return bookkeeping.write(site, feedback);
    }
  }

  private VerifyReport write(Site site, boolean feedback) {
    Evidence evidence = end.evidence();
    var pages = new VerifyPages(end);
    Secrets secrets = project.environment().secrets();
    Disk.write(subject.document("verify.md"), secrets.asVariables(pages.report()));
    // Feedback that is there already would be out of date.
    boolean withFeedback = feedback || Files.exists(subject.document("feedback.md"));
    if (withFeedback) {
      Disk.write(subject.document("feedback.md"), secrets.asVariables(pages.feedback()));
    }
    String junit = work.options().junit();
    if (junit != null) {
      Disk.write(
          project.writable(Path.of(junit)),
          secrets.asVariables(JunitXml.of(subject.name(), evidence)));
    }
    evidence.remember(subject);
    var verdicts = new Verdicts(subject);
    var verdict =
        new Verdicts.Verdict(
            evidence.commit(),
            evidence.ready(),
            evidence.reasons(),
            work.requirements().digest(),
            evidence.having(Tried.Outcome.PASSED).stream()
                .filter(tried -> !tried.byHand())
                .map(tried -> tried.scenario().id())
                .toList());
    verdicts.keep(evidence.present().commit(), verdict);
    Optional<String> commit =
        work.options().commit() && evidence.present().uncommitted().isEmpty()
            ? commit(site)
            : Optional.empty();
    // A hook, or the user meanwhile, may have changed code too.
    commit
        .filter(made -> Present.of(subject, true).code().equals(evidence.present().code()))
        .ifPresent(made -> verdicts.keep("HEAD", verdict));
    if (!evidence.present().leftOut().isEmpty()) {
      notes.add(
          "Left out, since they are not committed: "
              + Words.list(evidence.present().leftOut())
              + ".");
    }
    notes.addAll(new ScenarioCorrections(subject, work.flow()).notes());
    if (!evidence.having(Tried.Outcome.FAILED).isEmpty()) {
      notes.add(
          "If a scenario is wrong and the code is right, correct or delete it in "
              + project.shown(subject.document(Scenarios.FILE))
              + " and verify again.");
    }
    notes.addAll(new Faults(subject).offers("verify"));
    return new VerifyReport(subject, end, withFeedback, junit, commit.orElse(null), notes);
  }

  private Optional<String> commit(Site site) {
    Evidence evidence = end.evidence();
    Stream.of(
            "verify.md",
            "feedback.md",
            "review.md",
            "known-issues.md",
            ExpectationDecisions.FILE,
            Scenarios.FILE)
        .map(subject::document)
        .forEach(files::add);
    evidence.earlier(EarlierCheck.Result.RETIRED).stream()
        .filter(check -> work.options().retire().stream().anyMatch(check.id()::equalsIgnoreCase))
        .map(check -> project.file("features").resolve(check.feature()).resolve(RetiredChecks.FILE))
        .distinct()
        .forEach(files::add);
    // Scenarios that nobody has tried yet are no reason to reopen a feature.
    if (evidence.ready()
        || !evidence.faults().isEmpty()
        || !evidence.having(Tried.Outcome.FAILED).isEmpty()) {
      subject
          .parent()
          .filter(parent -> subject.entry().isPresent())
          .ifPresent(
              parent -> edit(project.root().resolve(parent.path()), text -> marked(text, parent)));
    }
    edit(project.file("project.md"), this::noted);
    try {
      // By now false findings are dismissed, and remedies are known.
      if (evidence.ready()) {
        files.addAll(new Lessons(project).share(subject.name()));
      }
      return Notes.commit(
          site,
          "Verify " + subject.title() + ": " + (evidence.ready() ? "ready" : "not ready"),
          files);
    } catch (StopException | InputException refused) {
      work.bench().interruption().check();
      notes.add("The notes are written, but not committed. " + refused.getMessage());
      return Optional.empty();
    }
  }

  private String marked(String text, Parent parent) {
    PlanFile list = new Plans(project).at(project.root().resolve(parent.path()));
    PlanFiles files = list.files();
    files.write(list.path(), text);
    Status status = end.evidence().ready() ? Status.DONE : Status.DOING;
    list.format()
        .read(files)
        .task(parent.id())
        .filter(
            entry ->
                entry.status() != status
                    && List.of(Status.TODO, Status.DOING, Status.DONE).contains(entry.status()))
        .ifPresent(entry -> list.format().setStatus(files, entry.id(), status));
    return files.text();
  }

  private String noted(String text) {
    var sections = new Sections(text);
    String start = "- " + subject.name() + ": ";
    String line =
        start
            + (end.evidence().ready() ? "ready" : "not ready")
            + (end.known().isEmpty()
                ? ""
                : ", with " + Words.count(end.known().size(), "known issue"))
            + ". See [verify.md](features/"
            + subject.name()
            + "/verify.md).";
    var lines =
        new ArrayList<>(
            sections.get(VERIFIED).lines().map(old -> old.startsWith(start) ? line : old).toList());
    if (!lines.contains(line)) {
      lines.add(line);
    }
    return sections.with(VERIFIED, String.join("\n", lines));
  }

  /**
   * The file is committed only if nothing but this edit sets it apart from the branch's version.
   */
  private void edit(Path file, UnaryOperator<String> change) {
    if (!Files.isRegularFile(file)) {
      return;
    }
    String name = project.shown(file);
    String edited =
        Lock.with(
            project.writeLock(),
            () -> {
              Text old = project.read(file);
              String content = change.apply(old.content());
              if (!content.equals(old.content())) {
                Disk.write(file, old.with(content).encode(name));
              }
              return content;
            });
    Optional<String> committed =
        new Committed(project, "HEAD")
            .bytes(file)
            .map(bytes -> change.apply(Text.decode(bytes, name).content()));
    if (committed
        .filter(text -> text.lines().toList().equals(edited.lines().toList()))
        .isPresent()) {
      files.add(file);
    } else if (project.gitPath(file).filter(project.repository()::ignores).isEmpty()) {
      notes.add(
          name
              + " is updated, but not committed: "
              + (committed.isEmpty()
                  ? "the branch does not have this file yet, and it is yours to add."
                  : "it holds uncommitted text of yours."));
    }
  }
}
