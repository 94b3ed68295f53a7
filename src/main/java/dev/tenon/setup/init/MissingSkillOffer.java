package dev.tenon.setup.init;

import dev.tenon.flow.Question;
import dev.tenon.project.Project;
import dev.tenon.setup.skills.NewSkillWorkflow;
import dev.tenon.setup.skills.SkillAddReport;
import dev.tenon.setup.skills.SkillInstallOptions;
import dev.tenon.setup.skills.SkillInstallOutcome;
import dev.tenon.setup.skills.content.SkillOrAgentKind;
import dev.tenon.setup.skills.store.InstalledSkillRecord;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.system.TenonException;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * Offers to write a skill for each of the project's technologies that has none, if the search has
 * not found one either.
 */
record MissingSkillOffer(
    WorkflowContext context, InitQuestionLimit limit, BestEffortModelCaller model) {
  static final String KEY = "write-skill";

  /** What to tell the user, and the displayed paths of the files that were written. */
  @StoredAs("SkillOfferResult")
  record Result(List<String> notes, List<String> written) {}

  /** Makes the offer. {@code missing} holds the parts of the stack that have no skill. */
  Result offer(List<String> missing) {
    if (missing.isEmpty()) {
      return new Result(List.of(), List.of());
    }
    // A user who has turned `skills.offer` on wants to be asked, even if no question is left.
    boolean wanted = Boolean.TRUE.equals(context.project().config().skills().offer());
    if (!limit.isAnsweredInPerson(KEY)
        || !(wanted || limit.allows(KEY, 0))
        || !context.responders().canThink(NewSkillWorkflow.ROLE)
        || model.notice().isPresent()) {
      return new Result(hint(missing), List.of());
    }
    String part =
        context
            .flow()
            .ask(
                KEY,
                Question.closed(
                    lack(missing)
                        + " Should your agent write one from this project's code? Choose the part.",
                    Stream.concat(Stream.of("no"), missing.stream()).toArray(String[]::new)));
    return part.equals("no") ? new Result(List.of(), List.of()) : write(part, missing);
  }

  private Result write(String part, List<String> missing) {
    SkillAddReport report;
    try {
      report =
          new NewSkillWorkflow()
              .run(
                  new NewSkillWorkflow.Input(
                      request(part), List.of(), null, SkillInstallOptions.USUAL),
                  context);
    } catch (TenonException failed) {
      context.interruption().throwIfRequested();
      if (failed.code() == ErrorCode.TREE_CHANGED) {
        throw failed;
      }
      return new Result(
          List.of(
              "No skill was written: "
                  + Strings.head(Strings.oneLine(String.valueOf(failed.getMessage())), 400)
                  + "\nTo try again: "
                  + command(part)),
          List.of());
    }
    List<String> rest =
        missing.stream().filter(other -> !other.equals(part) || !report.installedAny()).toList();
    return new Result(
        Stream.concat(context.renderer().store(report).text().lines(), hint(rest).stream())
            .toList(),
        report.outcomes().stream().flatMap(this::filesOf).toList());
  }

  private Stream<String> filesOf(SkillInstallOutcome outcome) {
    Project project = context.project();
    List<Path> places =
        Stream.concat(
                outcome.paths().stream().map(project.root()::resolve),
                Stream.of(
                    InstalledSkillRecord.file(project, SkillOrAgentKind.SKILL, outcome.name())))
            .toList();
    return project.findRepository().stream()
        .flatMap(
            repository ->
                repository.uncommittedPaths().keySet().stream()
                    .map(repository.topFolder()::resolve))
        .filter(file -> places.stream().anyMatch(file::startsWith))
        .map(project::displayPath);
  }

  private static List<String> hint(List<String> missing) {
    return missing.isEmpty()
        ? List.of()
        : List.of(lack(missing) + " To write one: " + command(missing.get(0)));
  }

  private static String lack(List<String> missing) {
    return "This project has no skill for " + Strings.list(missing) + ".";
  }

  private static String command(String part) {
    return "tenon skills new " + SafeNames.shellQuote(request(part));
  }

  private static String request(String part) {
    return "how this project uses " + part;
  }
}
