package dev.tenon.workflow.skills;

import dev.tenon.os.InputException;
import dev.tenon.os.ShortfallException;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.Workbench;
import dev.tenon.workflow.Workflow;
import dev.tenon.workflow.skills.registry.Search;
import java.util.List;
import java.util.stream.Stream;

/** {@code skills add}. */
public final class AddWorkflow implements Workflow<Wanted> {
  @Override
  public String name() {
    return "skills-add";
  }

  @Override
  public Class<Wanted> inputType() {
    return Wanted.class;
  }

  @Override
  public String subject(Wanted wanted) {
    return wanted.subject();
  }

  @Override
  public Report run(Wanted wanted, Workbench bench) {
    var adding = new Adding(bench, wanted.choices());
    if (wanted.origin() != null) {
      return new AddReport(adding.from("skill", wanted.origin(), wanted.skills(), ""));
    }
    if (wanted.name().isEmpty()) {
      throw new InputException(
          "usage",
          "no skill is named",
          "give a name, OWNER/REPO[/PATH], a git address or a folder");
    }
    // Anyone can publish under a name, so the user sees whose it is before it is installed.
    Search.Result result =
        Searching.run(
            bench,
            "skills",
            List.of(wanted.name()),
            listing -> listing.name().equalsIgnoreCase(wanted.name()),
            true);
    if (result.suggestions().isEmpty()) {
      throw new ShortfallException(
          "not-listed",
          String.join(
              "\n",
              Stream.concat(
                      Stream.of("no registry vouches for a skill named " + wanted.name()),
                      result.failures().stream())
                  .toList()),
          "see `tenon skills find " + wanted.name() + "`, or give OWNER/REPO or ./FOLDER");
    }
    return new AddReport(adding.picked("skills", result));
  }
}
