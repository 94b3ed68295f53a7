package dev.tenon.setup.skills.registry;

import dev.tenon.setup.skills.content.SkillOrigin;
import dev.tenon.system.Json;
import dev.tenon.system.SafeNames;
import dev.tenon.system.StoredAs;
import dev.tenon.system.Strings;

/**
 * One entry of a registry. Its texts are untrusted, so the constructor shortens them and removes
 * control characters.
 *
 * @param kind "skill", "agent", or "plugin" for a bundle of skills and agents
 * @param skill the skill to take from the origin, or "" to choose among all that are there
 * @param why the reason for its trust level
 */
@StoredAs("Listing")
public record SkillRegistryEntry(
    String name,
    String kind,
    String description,
    String registry,
    SkillOrigin origin,
    String skill,
    SkillTrustLevel trust,
    String why,
    long popularity) {
  public SkillRegistryEntry {
    name = clean(name, 64);
    description = clean(description, 200);
    skill = clean(skill, 200);
  }

  static String clean(String text, int limit) {
    return Strings.head(Strings.oneLine(text).replaceAll("\\p{C}", ""), limit);
  }

  public String installCommand() {
    return "tenon skills add "
        + origin.commandArguments()
        + (skill.isEmpty() ? "" : " --skill=" + SafeNames.shellQuote(skill));
  }

  public Json json() {
    return new Json()
        .put("name", name)
        .put("kind", kind)
        .put("description", description)
        .put("registry", registry)
        .put("source", origin.repository())
        .put("path", origin.path())
        .put("trust", trust)
        .put("why", why)
        .put("add", installCommand());
  }

  public String kindAndOrigin() {
    return kind + " from " + origin.shortName();
  }

  /** How far the entry is trusted, why, and which registry lists it. */
  public String trustNote() {
    return trust + " (" + why + "), found in " + registry;
  }
}
