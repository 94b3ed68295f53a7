package dev.tenon.setup.skills;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.setup.skills.content.Skill;
import dev.tenon.setup.skills.content.SkillFileEntry;
import dev.tenon.setup.skills.content.SkillOrAgentKind;
import dev.tenon.setup.skills.content.SkillValidator;
import dev.tenon.system.EnvironmentSecrets;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;
import dev.tenon.text.Yaml;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A new skill, as a model or the user has written it. Tenon generates its front matter. */
@StoredAs("Draft")
record SkillDraft(
    @JsonPropertyDescription("Lower-case words with hyphens.") String name,
    @JsonPropertyDescription(
            "What it does and when to use it: an agent decides by this alone. Under 1,024 characters.")
        String description,
    @JsonPropertyDescription("Markdown, without front matter.") String instructions,
    @Nullable List<Reference> references) {
  @StoredAs("Reference")
  record Reference(
      @JsonPropertyDescription("Such as api.md. It is saved in references/.") String file,
      String text) {}

  Skill toSkill(@Nullable String chosenName, EnvironmentSecrets secrets) {
    String used = requireNonNullElse(chosenName, name);
    var files = new ArrayList<SkillFileEntry>();
    files.add(
        SkillFileEntry.of(
            "SKILL.md",
            secrets.replaceWithVariables(
                "---\nname: "
                    + Yaml.scalar(used)
                    + "\ndescription: "
                    + Yaml.scalar(Strings.oneLine(description))
                    + "\n---\n\n"
                    + instructions.strip()
                    + "\n")));
    if (references != null) {
      references.forEach(
          each ->
              files.add(
                  SkillFileEntry.of(
                      "references/" + each.file.replaceFirst("^references/", ""),
                      secrets.replaceWithVariables(each.text.strip() + "\n"))));
    }
    return SkillValidator.read(SkillOrAgentKind.SKILL, SafeNames.slug(used, 64), files);
  }
}
