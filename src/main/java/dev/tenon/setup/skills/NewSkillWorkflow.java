package dev.tenon.setup.skills;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.tenon.document.SourceDocument;
import dev.tenon.flow.Flow;
import dev.tenon.format.BackgroundDocument;
import dev.tenon.project.Project;
import dev.tenon.project.PromptRenderer;
import dev.tenon.project.knowledge.ProjectPromptContextReader;
import dev.tenon.setup.skills.content.Skill;
import dev.tenon.setup.skills.content.SkillOrAgentKind;
import dev.tenon.setup.skills.store.InstalledSkills;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.Hashes;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import dev.tenon.system.StoredNames;
import dev.tenon.system.Strings;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The workflow of {@code skills new}. The new skill is validated and scanned in the same way as a
 * downloaded one.
 */
public final class NewSkillWorkflow extends Workflow<NewSkillWorkflow.Input> {
  public static final String ROLE = "writer-deep";
  private static final String DRAFT = "draft";

  /** The description and source documents for the new skill. */
  @StoredAs("Input")
  public record Input(
      String text,
      List<SourceDocument> sources,
      @Nullable String name,
      SkillInstallOptions choices) {
    public Input {
      if (text.isBlank() && sources.isEmpty()) {
        throw new InputException(
            ErrorCode.NO_REQUEST,
            "the skill has no description",
            "describe it, as in `tenon skills new \"how we write migrations\"`, or pass --from");
      }
      if (name != null && !Skill.isName(name)) {
        throw new InputException(
            ErrorCode.USAGE,
            "--name " + name + " is not a valid name for a skill",
            "use " + Skill.NAME_RULE + ", such as " + SafeNames.slug(name, 64));
      }
    }
  }

  public NewSkillWorkflow() {
    super("skills-new", Input.class);
  }

  @Override
  public String subject(Input input) {
    return Hashes.of(input.text, StoredNames.text(input.sources), String.valueOf(input.name));
  }

  @Override
  public String topic(Input input) {
    return Strings.firstNonBlank(input.name(), input.text());
  }

  @Override
  public SkillAddReport run(Input input, WorkflowContext context) {
    Flow flow = context.flow();
    Optional<SkillInstallOutcome> earlier =
        context.history().findResult("skill", SkillInstallOutcome.class);
    if (earlier.isPresent()) {
      return new SkillAddReport(List.of(earlier.get()));
    }
    Set<String> taken =
        new InstalledSkills(context.project())
            .findInProject().stream()
                .filter(each -> each.kind() == SkillOrAgentKind.SKILL)
                .map(InstalledSkills.SkillOnDisk::name)
                .collect(toSet());
    if (input.name != null && taken.contains(input.name)) {
      throw new InputException(
          ErrorCode.SKILL_EXISTS,
          "this project has a skill named " + input.name,
          "choose another --name, or edit that skill");
    }
    SkillDraft draft =
        context.responders().canThink(ROLE)
            ? draftWithModel(input, taken, context)
            : new InterviewSkillAuthor(flow, taken).run(input.text, input.sources, input.name);
    SkillInstallOutcome outcome =
        new VettingSkillInstaller(context, input.choices)
            .vetAndInstall(
                draft.toSkill(input.name, context.project().environment().secrets()),
                VettingSkillInstaller.Provenance.WRITTEN_LOCALLY,
                "skill");
    if (outcome.fate() == SkillInstallOutcome.Status.BLOCKED) {
      context.history().erase(DRAFT);
    }
    return new SkillAddReport(List.of(outcome));
  }

  private static SkillDraft draftWithModel(
      Input input, Set<String> taken, WorkflowContext context) {
    Project project = context.project();
    String prompt =
        new PromptRenderer(project)
            .render(
                "skill-new",
                Map.of(
                    "request", PromptRenderer.wrapAsMaterial(input.text),
                    "project",
                        PromptRenderer.wrapAsMaterial(
                            new ProjectPromptContextReader(project)
                                .documents().stream()
                                    .map(BackgroundDocument::text)
                                    .collect(joining("\n\n"))),
                    "documents",
                        input.sources.stream()
                            .map(
                                source ->
                                    PromptRenderer.wrapAsMaterial(
                                        source.name() + "\n\n" + source.text()))
                            .collect(joining("\n\n"))));
    return context
        .flow()
        .think(
            DRAFT,
            ROLE,
            prompt,
            SkillDraft.class,
            draft -> {
              Skill skill = draft.toSkill(input.name, project.environment().secrets());
              var problems = new ArrayList<String>();
              skill.faults().forEach(fault -> problems.add(fault.file() + ": " + fault.message()));
              if (draft.instructions().isBlank()
                  || draft.instructions().stripLeading().startsWith("---")) {
                problems.add(
                    "`instructions` must be Markdown, neither empty nor with front matter");
              }
              if (taken.contains(skill.name())) {
                problems.add(
                    "the project has a skill named " + skill.name() + "; choose another name");
              }
              return problems;
            });
  }
}
