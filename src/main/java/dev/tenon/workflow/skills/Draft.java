package dev.tenon.workflow.skills;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.tenon.os.Names;
import dev.tenon.os.Secrets;
import dev.tenon.os.StoredAs;
import dev.tenon.os.Words;
import dev.tenon.os.Yaml;
import dev.tenon.workflow.skills.content.Kind;
import dev.tenon.workflow.skills.content.Member;
import dev.tenon.workflow.skills.content.Skill;
import dev.tenon.workflow.skills.content.Validation;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A skill as a model or the user words it. Tenon writes the front matter. */
@StoredAs("Draft")
record Draft(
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

  Skill skill(@Nullable String chosenName, Secrets secrets) {
    String used = requireNonNullElse(chosenName, name);
    var files = new ArrayList<Member>();
    files.add(
        Member.of(
            "SKILL.md",
            secrets.asVariables(
                "---\nname: "
                    + Yaml.scalar(used)
                    + "\ndescription: "
                    + Yaml.scalar(Words.oneLine(description))
                    + "\n---\n\n"
                    + instructions.strip()
                    + "\n")));
    if (references != null) {
      references.forEach(
          each ->
              files.add(
                  Member.of(
                      "references/" + each.file.replaceFirst("^references/", ""),
                      secrets.asVariables(each.text.strip() + "\n"))));
    }
    return Validation.read(Kind.SKILL, Names.slug(used, 64), files);
  }
}
