package dev.tenon.setup.skills.registry;

import static java.util.Objects.requireNonNull;

import dev.tenon.document.DocumentDownloader;
import dev.tenon.project.config.SkillSettings;
import dev.tenon.system.BackgroundThreads;
import dev.tenon.system.EnvironmentVariables;
import dev.tenon.system.InputException;
import dev.tenon.system.Json;
import dev.tenon.system.StoredAs;
import dev.tenon.text.TextFile;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Queries the skill registries in parallel, and selects the entries to suggest. */
public record SkillRegistrySearch(
    EnvironmentVariables environment, SkillSettings settings, Duration limit) {
  public static final Duration LIMIT = Duration.ofSeconds(5);
  private static final int MAX_BYTES = 5 * 1024 * 1024;
  private static final int MAX_SUGGESTIONS = 5;

  /** The outcome of querying one registry. {@code failure} is "" if the registry answered. */
  @StoredAs("Asked")
  public record RegistryStatus(String registry, String failure) {}

  /**
   * The result of a search. {@code untrusted} counts the matches that were left out because their
   * trust level is too low.
   */
  @StoredAs("Result")
  public record Result(
      List<SkillRegistryEntry> suggestions, List<RegistryStatus> registries, long untrusted) {
    public boolean reachedAny() {
      return !suggestions.isEmpty()
          || registries.stream().anyMatch(asked -> asked.failure.isEmpty());
    }

    public List<String> failures() {
      return registries.stream()
          .filter(asked -> !asked.failure.isEmpty())
          .map(asked -> "Skipped " + asked.registry + ": " + asked.failure + ".")
          .toList();
    }
  }

  private record Answer(List<SkillRegistryEntry> entries, String failure) {}

  /** Returns the base address of each enabled registry, by the registry's name. */
  public Map<String, String> addresses() {
    var addresses = new LinkedHashMap<String, String>();
    registries().forEach(registry -> addresses.put(registry.toString(), registry.base(settings)));
    return addresses;
  }

  private List<SkillRegistry> registries() {
    return Arrays.stream(SkillRegistry.values())
        .filter(registry -> !registry.base(settings).equals(SkillSettings.OFF))
        .toList();
  }

  /**
   * Runs the search. All requests start at once, so the time limit of one request is also the limit
   * of the whole search.
   */
  public Result run(List<String> queries, Predicate<SkillRegistryEntry> wanted) {
    var requests = new HashMap<String, CompletableFuture<Answer>>();
    for (SkillRegistry registry : registries()) {
      queries.forEach(
          query ->
              requests.computeIfAbsent(
                  registry.address(settings, query),
                  address -> BackgroundThreads.start(() -> ask(registry, address))));
    }
    var failures = new EnumMap<SkillRegistry, String>(SkillRegistry.class);
    var matches = new ArrayList<List<SkillRegistryEntry>>();
    for (String query : queries) {
      var found = new ArrayList<SkillRegistryEntry>();
      for (SkillRegistry registry : registries()) {
        Answer answer =
            BackgroundThreads.join(requireNonNull(requests.get(registry.address(settings, query))));
        failures.merge(registry, answer.failure, (first, next) -> first.isEmpty() ? next : first);
        answer.entries.stream()
            .filter(wanted)
            .filter(
                registryEntry ->
                    registry.filtersByQuery()
                        || SkillSearchKeywords.matches(
                            query, registryEntry.name() + " " + registryEntry.description()))
            .forEach(found::add);
      }
      found.sort(
          Comparator.comparing(SkillRegistryEntry::trust)
              .thenComparing(
                  registryEntry -> !SkillSearchKeywords.matches(query, registryEntry.name()))
              .thenComparing(registryEntry -> registryEntry.description().isEmpty())
              .thenComparing(registryEntry -> -registryEntry.popularity()));
      matches.add(found);
    }
    return choose(
        matches,
        failures.entrySet().stream()
            .map(each -> new RegistryStatus(each.getKey().toString(), each.getValue()))
            .toList());
  }

  /**
   * Selects the suggestions by taking one match from each query in turn, so that one technology
   * cannot fill the whole list.
   */
  private static Result choose(List<List<SkillRegistryEntry>> matches, List<RegistryStatus> asked) {
    var best = new HashMap<String, SkillRegistryEntry>();
    matches.forEach(
        found ->
            found.forEach(
                registryEntry ->
                    best.merge(
                        identity(registryEntry),
                        registryEntry,
                        BinaryOperator.minBy(Comparator.comparing(SkillRegistryEntry::trust)))));
    List<List<String>> ranked =
        matches.stream()
            .map(found -> found.stream().map(SkillRegistrySearch::identity).distinct().toList())
            .toList();
    List<SkillRegistryEntry> all =
        IntStream.range(0, best.size())
            .boxed()
            .flatMap(
                turn ->
                    ranked.stream()
                        .filter(found -> turn < found.size())
                        .map(found -> found.get(turn)))
            .distinct()
            .map(identity -> requireNonNull(best.get(identity)))
            .toList();
    List<SkillRegistryEntry> trusted =
        all.stream()
            .filter(registryEntry -> registryEntry.trust() != SkillTrustLevel.COMMUNITY)
            .toList();
    return new Result(
        trusted.stream()
            .limit(MAX_SUGGESTIONS)
            .sorted(Comparator.comparing(SkillRegistryEntry::trust))
            .toList(),
        asked,
        (long) all.size() - trusted.size());
  }

  private static String identity(SkillRegistryEntry registryEntry) {
    return registryEntry.origin().owner() + "/" + registryEntry.name().toLowerCase(Locale.ROOT);
  }

  private Answer ask(SkillRegistry registry, String address) {
    byte[] body;
    try {
      body = DocumentDownloader.downloadJson(environment, address, limit, MAX_BYTES);
    } catch (InputException e) {
      return new Answer(List.of(), SkillRegistryEntry.clean(String.valueOf(e.getMessage()), 300));
    }
    if (body.length > MAX_BYTES) {
      return new Answer(List.of(), "its answer is over 5 MB");
    }
    return Json.parse(TextFile.decodeLeniently(body))
        .map(
            json ->
                registry
                    .read(json)
                    .map(listings -> new Answer(listings, ""))
                    .orElse(
                        new Answer(List.of(), "its answer has a shape that Tenon does not know")))
        .orElse(
            new Answer(
                List.of(),
                body.length == 0 ? "its answer is empty" : "its answer is not a JSON object"));
  }
}
