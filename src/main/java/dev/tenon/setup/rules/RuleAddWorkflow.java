package dev.tenon.setup.rules;

import static java.util.stream.Collectors.joining;

import dev.tenon.agent.RecursionGuard;
import dev.tenon.flow.CommandApprovalPrompt;
import dev.tenon.flow.Flow;
import dev.tenon.flow.Question;
import dev.tenon.format.RuleFileText;
import dev.tenon.model.PathSet;
import dev.tenon.project.Project;
import dev.tenon.project.knowledge.Lesson;
import dev.tenon.project.knowledge.ProjectRules;
import dev.tenon.project.knowledge.RuleAndLessonErrors;
import dev.tenon.project.knowledge.RuleFile;
import dev.tenon.setup.lessons.LessonActions;
import dev.tenon.system.ProcessLock;
import dev.tenon.system.StoredNames;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The workflow of {@code rules add}. It skips rules that the project already has. */
public final class RuleAddWorkflow extends Workflow<RuleAddArguments> {
  private static final String EVERY_FILE = "every file";

  public RuleAddWorkflow() {
    super("rules", RuleAddArguments.class);
  }

  @Override
  public String subject(RuleAddArguments request) {
    return StoredNames.text(request);
  }

  @Override
  public String topic(RuleAddArguments request) {
    return request.text();
  }

  @Override
  public Report run(RuleAddArguments request, WorkflowContext context) {
    request.requireValid();
    Project project = context.project();
    RecursionGuard.rejectNestedRun(project);
    ProjectRules rules = ProjectRules.of(project);
    Path path = project.requireInsideCheckout(project.file(request.file()));
    refuseCaseVariant(request, rules);
    Optional<RuleFile> file =
        rules.files().stream().filter(one -> one.path().equals(path)).findFirst();
    Optional<Lesson> lesson =
        Optional.ofNullable(request.lesson()).map(new LessonActions(project)::find);
    String typed =
        request.text().isBlank() && (request.paths().isEmpty() || request.hasSingleRuleOption())
            ? lesson.map(Lesson::asRule).orElseGet(() -> askForRule(context.flow(), file))
            : request.text();
    List<String> texts =
        RuleSplitter.split(
            request.whole() ? Strings.oneLine(typed) : typed,
            !request.whole() && !request.hasSingleRuleOption());
    requireValidTexts(request, typed, texts, project);
    List<String> paths =
        request.paths().isEmpty()
                && file.isEmpty()
                && !request.isGeneral()
                && context.responders().isAttended()
            ? askPaths(context, request.area())
            : request.paths();

    var fields = new ArrayList<RuleAdder.Field>();
    request.checks().forEach(check -> fields.add(new RuleAdder.Field(RuleFileText.CHECK, check)));
    request
        .patterns()
        .forEach(pattern -> fields.add(new RuleAdder.Field(RuleFileText.FORBID, pattern)));
    Optional.ofNullable(request.overrides())
        .map(name -> RuleListAndRemoveActions.find(rules, rules.all(), name))
        .ifPresent(rule -> fields.add(new RuleAdder.Field(RuleFileText.OVERRIDES, rule.text())));
    lesson.ifPresent(known -> fields.add(new RuleAdder.Field(RuleFileText.LESSON, known.name())));

    var draft = new RuleAdder(project, path, paths);
    DuplicateOrConflictingRules ruleComparison =
        request.force()
            ? DuplicateOrConflictingRules.NONE
            : DuplicateOrConflictingRules.ask(
                context, draft.newTexts(texts), draft.applicableRules());
    // The files are read again under the lock, because they may have changed
    // during the model call.
    return ProcessLock.with(
        project.writeLock(),
        () -> new RuleAdder(project, path, paths).save(texts, fields, ruleComparison));
  }

  /**
   * Rejects an area whose name differs from an existing one only in case. The two files could not
   * both be checked out on macOS.
   */
  private static void refuseCaseVariant(RuleAddArguments request, ProjectRules rules) {
    for (RuleFile file : rules.files()) {
      RuleAddArguments.require(
          file.area().equals(request.area()) || !file.area().equalsIgnoreCase(request.area()),
          "there is an area " + file.area() + " already",
          "write --area " + file.area());
    }
  }

  private static void requireValidTexts(
      RuleAddArguments request, String typed, List<String> texts, Project project) {
    RuleAddArguments.require(
        !texts.isEmpty()
            || (typed.isBlank() && !request.paths().isEmpty() && !request.hasSingleRuleOption()),
        "the text contains no rule",
        "write the rule as a sentence: tenon rules add \"Routes use kebab-case\"");
    RuleAddArguments.require(
        texts.size() == 1 || !request.hasSingleRuleOption(),
        "--check, --forbid, --overrides and --lesson apply to a single rule, but the number of rules in the text is "
            + texts.size(),
        "add that rule by itself");
    RuleAddArguments.require(
        texts.stream().noneMatch(RuleFileText::isField),
        "a command or a pattern needs a rule that explains it",
        "write the rule, and pass --check or --forbid");
    RuleAndLessonErrors.requireNoSecret(project, "rule", typed + request);
  }

  private static String askForRule(Flow flow, Optional<RuleFile> file) {
    String present =
        file.filter(one -> !one.rules().isEmpty())
            .map(
                one ->
                    one.name()
                        + " has:\n"
                        + one.rules().stream()
                            .map(rule -> "  - " + Strings.head(rule.text(), 120) + "\n")
                            .collect(joining())
                        + "\n")
            .orElse("");
    return flow.ask(
        "rule",
        Question.personal(
            present
                + "Which rule should be added? One short directive is best, such as \"Money is stored in cents\" or \"Never call the database from a view\". Put `;` between several."));
  }

  private static List<String> askPaths(WorkflowContext context, String area) {
    String[] options =
        Stream.concat(
                RuleAreaPaths.suggestPaths(context.project(), area).stream(), Stream.of(EVERY_FILE))
            .toArray(String[]::new);
    String answer =
        context
            .flow()
            .ask(
                "paths",
                Question.of(
                    "Which files does "
                        + area
                        + " cover? Write folders or globs from the project's root, with commas between them.",
                    options));
    String chosen = CommandApprovalPrompt.isYes(answer) ? options[0] : answer;
    List<String> paths =
        chosen.equals(EVERY_FILE) ? List.of() : RuleAreaPaths.splitAtCommas(List.of(chosen));
    paths.forEach(
        path ->
            RuleAddArguments.require(
                PathSet.staysInside(path),
                "`" + path + "` is not a path in the project",
                "write a path, folder or glob from the project's root"));
    return paths;
  }
}
