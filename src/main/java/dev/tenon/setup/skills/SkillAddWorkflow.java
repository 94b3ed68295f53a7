package dev.tenon.setup.skills;

import dev.tenon.setup.skills.registry.SkillRegistrySearch;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.InputException;
import dev.tenon.system.WorkFailedException;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.WorkflowContext;
import java.util.List;
import java.util.stream.Stream;

/** The workflow of {@code skills add}. */
public final class SkillAddWorkflow extends Workflow<RequestedSkills> {
  public SkillAddWorkflow() {
    super("skills-add", RequestedSkills.class);
  }

  @Override
  public String subject(RequestedSkills requestedSkills) {
    return requestedSkills.subject();
  }

  @Override
  public String topic(RequestedSkills requestedSkills) {
    return requestedSkills.name();
  }

  @Override
  public Report run(RequestedSkills requestedSkills, WorkflowContext context) {
    var skillAdder = new SkillAdder(context, requestedSkills.choices());
    if (requestedSkills.origin() != null) {
      return new SkillAddReport(
          skillAdder.installFrom("skill", requestedSkills.origin(), requestedSkills.skills(), ""));
    }
    if (requestedSkills.name().isEmpty()) {
      throw new InputException(
          ErrorCode.USAGE,
          "no skill is named",
          "give a name, OWNER/REPO[/PATH], a git address or a folder");
    }
    // Anyone can publish under any name, so the user sees the origin before
    // the skill is installed.
    SkillRegistrySearch.Result result =
        SkillSearchStep.run(
            context,
            "skills",
            List.of(requestedSkills.name()),
            registryEntry -> registryEntry.name().equalsIgnoreCase(requestedSkills.name()),
            true);
    if (result.suggestions().isEmpty()) {
      throw new WorkFailedException(
          ErrorCode.NOT_LISTED,
          String.join(
              "\n",
              Stream.concat(
                      Stream.of(
                          "no registry lists a trusted skill named " + requestedSkills.name()),
                      result.failures().stream())
                  .toList()),
          "see `tenon skills find " + requestedSkills.name() + "`, or give OWNER/REPO or ./FOLDER");
    }
    return new SkillAddReport(skillAdder.installPicked("skills", result));
  }
}
