package dev.tenon.setup.skills.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tenon.project.config.SkillSettings;
import dev.tenon.setup.skills.content.SkillOrigin;
import dev.tenon.system.Json;
import dev.tenon.system.Strings;
import java.net.URLEncoder;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The known skill registries, each with its address and a parser for its response. */
enum SkillRegistry {
  ANTHROPIC(
      "https://raw.githubusercontent.com/anthropics/claude-plugins-official/main",
      "/.claude-plugin/marketplace.json"),
  CLAUDE_PLUGINS("https://api.claude-plugins.dev", "/api/skills/search?q=%s&limit=10"),
  PLUGINHUB("https://www.claudepluginhub.com", "/api/plugins?q=%s"),
  SKILLS_SH("https://skills.sh", "/api/search?q=%s&limit=10");

  private static final String OFFICIAL = "anthropics/claude-plugins-official";
  private static final Set<String> ANTHROPICS_OWN = Set.of(OFFICIAL, "anthropics/skills");
  private static final int ENOUGH_STARS = 10;
  // skills.sh reports no stars, so its entries are rated by their number of installs.
  private static final int ENOUGH_INSTALLS = 1000;

  private final String defaultBase;
  private final String route;

  SkillRegistry(String usualBase, String route) {
    this.defaultBase = usualBase;
    this.route = route;
  }

  String base(SkillSettings settings) {
    return settings.registries().getOrDefault(toString(), defaultBase);
  }

  String address(SkillSettings settings, String query) {
    return base(settings)
        + route.replace("%s", URLEncoder.encode(query, UTF_8).replace("+", "%20"));
  }

  /**
   * Whether the registry filters by the query itself. Anthropic's registry is a fixed list, and the
   * plugin hub is not known to use the query.
   */
  boolean filtersByQuery() {
    return this == CLAUDE_PLUGINS || this == SKILLS_SH;
  }

  /**
   * Parses a response. The result is empty if the response has an unknown structure. Entries
   * without a valid origin are skipped.
   */
  Optional<List<SkillRegistryEntry>> read(Json answer) {
    return (filtersByQuery() ? Stream.of("skills") : Stream.of("plugins", "items"))
        .filter(list -> answer.raw(list) instanceof Collection<?>)
        .findFirst()
        .map(
            list ->
                answer.objects(list).stream()
                    .flatMap(entry -> parseEntry(entry).stream())
                    .filter(registryEntry -> !registryEntry.name().isEmpty())
                    .toList());
  }

  private Optional<SkillRegistryEntry> parseEntry(Json entry) {
    return switch (this) {
      case ANTHROPIC -> parseAnthropicEntry(entry);
      case CLAUDE_PLUGINS -> parseClaudePluginsEntry(entry);
      case PLUGINHUB -> parsePluginHubEntry(entry);
      case SKILLS_SH -> {
        long installs = entry.number("installs");
        // An id has the form OWNER/REPO/SKILL. The registry's own client falls back on it too.
        String repository =
            entry.string("source").isEmpty()
                ? entry.string("id").replaceFirst("/[^/]*$", "")
                : entry.string("source");
        yield SkillOrigin.fromRegistry(repository, "", "")
            .map(
                origin ->
                    withTrustLevel(
                        entry,
                        "skill",
                        origin,
                        requireNonNullElse(entry.optional("skillId"), entry.string("name")),
                        installs >= ENOUGH_INSTALLS,
                        Strings.count(installs, "install"),
                        installs / (ENOUGH_INSTALLS / ENOUGH_STARS)));
      }
    };
  }

  /**
   * Parses an entry of Anthropic's list. An entry for another repository counts as verified only if
   * the list pins it to a commit.
   */
  private Optional<SkillRegistryEntry> parseAnthropicEntry(Json entry) {
    if (entry.has("lspServers") && !entry.has("skills") && !entry.has("agents")) {
      // Such a plugin only sets up a language server, so Tenon would find nothing to install.
      return Optional.empty();
    }
    String inside = entry.optional("source");
    Json source = entry.object("source");
    String commit = source.string("sha");
    return (inside != null
            ? SkillOrigin.fromRegistry(OFFICIAL, inside, "")
            : SkillOrigin.fromRegistry(
                requireNonNullElse(source.optional("url"), source.string("repo")),
                source.string("path"),
                commit))
        .map(
            origin ->
                withTrustLevel(
                    entry,
                    "plugin",
                    origin,
                    "",
                    inside != null || commit.matches("[0-9a-f]{40}"),
                    "on Anthropic's list",
                    0));
  }

  private Optional<SkillRegistryEntry> parseClaudePluginsEntry(Json entry) {
    Json place = entry.object("metadata");
    long stars = entry.number("stars");
    boolean verified = entry.flag("verified");
    return SkillOrigin.fromRegistry(
            place.string("repoOwner") + "/" + place.string("repoName"),
            place.string("directoryPath"),
            "")
        .or(
            () ->
                place.has("repoOwner")
                    ? Optional.empty()
                    : SkillOrigin.fromRegistry(entry.string("sourceUrl"), "", "")
                        .map(page -> new SkillOrigin(page.repository(), page.path(), "")))
        .map(
            origin ->
                withTrustLevel(
                    entry,
                    "skill",
                    origin,
                    origin.path().isEmpty() ? entry.string("name") : "",
                    verified || stars >= ENOUGH_STARS,
                    verified ? "according to the registry" : Strings.count(stars, "star"),
                    stars));
  }

  private Optional<SkillRegistryEntry> parsePluginHubEntry(Json entry) {
    Json version = entry.object("currentVersion");
    boolean noSkills = version.has("skillCount") && version.number("skillCount") == 0;
    long stars = entry.number("starCount");
    return SkillOrigin.fromRegistry(entry.string("repositoryUrl"), "", "")
        .filter(origin -> !noSkills || version.number("agentCount") > 0)
        .map(
            origin ->
                withTrustLevel(
                    entry,
                    noSkills ? "agent" : "plugin",
                    origin,
                    "",
                    stars >= ENOUGH_STARS,
                    Strings.count(stars, "star"),
                    stars));
  }

  /**
   * Creates an entry with its trust level. The highest level depends on where the files would be
   * fetched from, and never on what the entry claims.
   */
  private SkillRegistryEntry withTrustLevel(
      Json entry,
      String kind,
      SkillOrigin origin,
      String skill,
      boolean vouched,
      String why,
      long popularity) {
    boolean own =
        ANTHROPICS_OWN.contains(origin.shortName().toLowerCase(Locale.ROOT))
            && !origin.path().startsWith("external_plugins")
            && (this == ANTHROPIC || origin.ref().isEmpty());
    return new SkillRegistryEntry(
        entry.string("name"),
        kind,
        entry.string("description"),
        toString(),
        origin,
        skill,
        own
            ? SkillTrustLevel.ANTHROPIC
            : vouched ? SkillTrustLevel.VERIFIED : SkillTrustLevel.COMMUNITY,
        own ? "Anthropic's own" : why,
        popularity);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
