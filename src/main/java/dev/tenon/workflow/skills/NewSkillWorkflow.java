package dev.tenon.workflow.skills;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.tenon.flow.Flow;
import dev.tenon.format.Background;
import dev.tenon.os.Hash;
import dev.tenon.os.InputException;
import dev.tenon.os.Names;
import dev.tenon.os.StoredAs;
import dev.tenon.os.StoredNames;
import dev.tenon.project.Project;
import dev.tenon.project.Prompts;
import dev.tenon.project.knowledge.Knowledge;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.skills.content.Kind;
import dev.tenon.workflow.skills.content.Skill;
import dev.tenon.workflow.skills.store.Shelf;
import dev.tenon.workflow.source.Source;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code skills new}. What it writes is validated and scanned like a stranger's skill. */
public final class NewSkillWorkflow implements Workflow<NewSkillWorkflow.Input> {
  private static final String ROLE = "writer-deep";
  private static final String DRAFT = "draft";

  /** What the skill is to be about. */
  @StoredAs("Input")
  public record Input(String text, List<Source> sources, @Nullable String name, Choices choices) {
    public Input {
      if (text.isBlank() && sources.isEmpty()) {
        throw new InputException(
            "no-request",
            "nothing says what the skill is for",
            "describe it, as in `tenon skills new \"how we write migrations\"`, or pass --from");
      }
      if (name != null && !Skill.isName(name)) {
        throw new InputException(
            "usage",
            "--name " + name + " is no name for a skill",
            "use " + Skill.NAME_RULE + ", such as " + Names.slug(name, 64));
      }
    }
  }

  @Override
  public String name() {
    return "skills-new";
  }

  @Override
  public Class<Input> inputType() {
    return Input.class;
  }

  @Override
  public String subject(Input input) {
    return Hash.of(input.text, StoredNames.text(input.sources), String.valueOf(input.name));
  }

  @Override
  public Report run(Input input, Workbench bench) {
    Flow flow = bench.flow();
    Optional<Outcome> earlier = flow.recall("skill", Outcome.class);
    if (earlier.isPresent()) {
      return new AddReport(List.of(earlier.get()));
    }
    Set<String> taken =
        new Shelf(bench.project())
            .present().stream()
                .filter(each -> each.kind() == Kind.SKILL)
                .map(Shelf.Present::name)
                .collect(toSet());
    if (input.name != null && taken.contains(input.name)) {
      throw new InputException(
          "skill-exists",
          "this project has a skill named " + input.name,
          "choose another --name, or edit that skill");
    }
    Draft draft =
        flow.canThink(ROLE)
            ? written(input, taken, bench)
            : new Interview(flow, taken).about(input.text, input.sources, input.name);
    Outcome outcome =
        new Admission(bench, input.choices)
            .of(
                draft.skill(input.name, bench.project().environment().secrets()),
                Admission.Provenance.HERE,
                "skill");
    if (outcome.fate() == Outcome.Fate.BLOCKED) {
      flow.erase(DRAFT);
    }
    return new AddReport(List.of(outcome));
  }

  private static Draft written(Input input, Set<String> taken, Workbench bench) {
    Project project = bench.project();
    String prompt =
        new Prompts(project)
            .render(
                "skill-new",
                Map.of(
                    "request", Prompts.material(input.text),
                    "project",
                        Prompts.material(
                            new Knowledge(project)
                                .documents().stream()
                                    .map(Background::text)
                                    .collect(joining("\n\n"))),
                    "documents",
                        input.sources.stream()
                            .map(source -> Prompts.material(source.name() + "\n\n" + source.text()))
                            .collect(joining("\n\n"))));
    return bench
        .flow()
        .think(
            DRAFT,
            ROLE,
            prompt,
            Draft.class,
            draft -> {
              Skill skill = draft.skill(input.name, project.environment().secrets());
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
