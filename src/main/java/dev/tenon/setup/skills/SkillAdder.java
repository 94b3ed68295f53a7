package dev.tenon.setup.skills;

import dev.tenon.setup.skills.content.SkillCandidate;
import dev.tenon.setup.skills.content.SkillOrigin;
import dev.tenon.setup.skills.registry.RegistryEntry;
import dev.tenon.setup.skills.registry.RegistrySearch;
import dev.tenon.setup.skills.scan.SkillScan;
import dev.tenon.system.ErrorCode;
import dev.tenon.system.FileOperations;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.system.TenonException;
import dev.tenon.text.LineWrapper;
import dev.tenon.workflow.QuestionText;
import dev.tenon.workflow.WorkflowContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Installs skills from a given origin, or those that the user picks from a search's results. */
record SkillAdder(WorkflowContext context, SkillInstallOptions skillInstallOptions) {
  /** Wraps the list in a record, so that the journal can store it. */
  @StoredAs("Outcomes")
  record Outcomes(List<SkillOutcome> all) {}

  List<SkillOutcome> installFrom(
      String key, SkillOrigin origin, List<String> names, String registry) {
    return SkillFetcher.withSkills(
        context,
        key,
        origin,
        names,
        found -> {
          boolean settled = found.size() == 1 || found.size() == names.size();
          var outcomes = new ArrayList<SkillOutcome>();
          List<SkillCandidate> chosen = settled ? found : pick(key, origin, found);
          SkillScan.confirmCost(
              chosen.stream().map(SkillCandidate::read).toList(),
              context,
              key,
              skillInstallOptions.rulesOnly());
          for (SkillCandidate each : chosen) {
            outcomes.add(
                new SkillVetting(context, skillInstallOptions)
                    .vetAndInstall(
                        each.read(),
                        provenance(origin, each, registry),
                        key + "-" + (found.indexOf(each) + 1)));
          }
          return outcomes;
        });
  }

  private List<SkillCandidate> pick(String key, SkillOrigin origin, List<SkillCandidate> found) {
    var question = new QuestionText();
    question.line(origin.displayName() + " holds several:");
    for (int at = 0; at < found.size(); at++) {
      SkillCandidate each = found.get(at);
      question.line(
          (at + 1)
              + ". "
              + each.label()
              + "  "
              + each.kind()
              + (each.path().isEmpty() ? "" : " at " + Strings.oneLine(each.path())));
    }
    return SkillPicker.pick(
        context.session(), key + "-which", question.toString(), found, SkillCandidate::label);
  }

  private SkillVetting.Provenance provenance(
      SkillOrigin origin, SkillCandidate candidate, String registry) {
    if (!origin.local()) {
      return new SkillVetting.Provenance(
          origin.repository(), candidate.path(), candidate.tree().commit(), registry);
    }
    Path place =
        Path.of(origin.path() + candidate.path().substring(candidate.tree().basePath().length()));
    Path root = context.project().root();
    return new SkillVetting.Provenance(
        place.startsWith(root) ? "./" + FileOperations.relative(root, place) : place.toString(),
        "",
        "",
        "");
  }

  List<SkillOutcome> installPicked(String key, RegistrySearch.Result result) {
    List<RegistryEntry> entries = result.suggestions();
    var question = new QuestionText();
    result.failures().forEach(question::line);
    question.line("The registries suggest these, in their authors' words:");
    for (RegistryEntry entry : entries) {
      question
          .line((entries.indexOf(entry) + 1) + ". ", entry.name(), "  " + entry.kindAndOrigin())
          .line("   " + entry.trustNote());
      if (!entry.description().isEmpty()) {
        question.line(LineWrapper.paragraph("   ", entry.description()));
      }
    }
    var outcomes = new ArrayList<SkillOutcome>();
    for (RegistryEntry registryEntry :
        SkillPicker.pick(
            context.session(), key + "-pick", question.toString(), entries, RegistryEntry::name)) {
      String entryKey = key + "-" + (entries.indexOf(registryEntry) + 1);
      List<SkillOutcome> done =
          context
              .history()
              .findResult(entryKey, Outcomes.class)
              .map(Outcomes::all)
              .orElseGet(() -> tryInstall(entryKey, registryEntry));
      context
          .flow()
          .once(
              entryKey,
              Outcomes.class,
              () -> new Outcomes(done.stream().map(SkillOutcome::storable).toList()));
      outcomes.addAll(done);
    }
    return outcomes;
  }

  /**
   * Installs a registry entry, and turns an error into a failed outcome. A skill that cannot be
   * fetched therefore stops neither the other skills nor the command that offered it.
   */
  private List<SkillOutcome> tryInstall(String key, RegistryEntry registryEntry) {
    try {
      return installFrom(
          key,
          registryEntry.origin(),
          registryEntry.skill().isEmpty() ? List.of() : List.of(registryEntry.skill()),
          registryEntry.registry());
    } catch (TenonException e) {
      if (e.code() == ErrorCode.INTERRUPTED) {
        throw e;
      }
      return List.of(
          new SkillOutcome(
              registryEntry.name(),
              registryEntry.kind(),
              SkillOutcome.Status.FAILED,
              registryEntry.origin().displayName(),
              "",
              List.of(),
              Strings.head(Strings.oneLine(String.valueOf(e.getMessage())), 400)
                  + "\n  To try again: "
                  + registryEntry.installCommand(),
              null));
    }
  }
}
