package dev.tenon.flow;

import static java.util.stream.Collectors.joining;

import dev.tenon.system.CrashPoint;
import dev.tenon.system.EnvironmentSecrets;
import dev.tenon.system.FileOperations;
import dev.tenon.system.FormatVersion;
import dev.tenon.system.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The journal file of one flow, with one JSON object on each line. It is only appended to, except
 * when an answer is erased. A line that a crash left unfinished is skipped, which at worst repeats
 * one request.
 */
final class FlowJournal {
  private final Path file;
  private final EnvironmentSecrets secrets;
  private final Map<String, Json> results = new HashMap<>();
  private final Map<String, String> lastAnswers = new HashMap<>();
  private final Map<String, Boolean> sameContext = new HashMap<>();
  private Json startEntry = new Json();
  private List<Json> openRequests = List.of();
  private boolean endsMidLine;
  private final ReplyInbox inbox;

  FlowJournal(Path file, EnvironmentSecrets secrets) {
    this.file = file;
    this.inbox = new ReplyInbox(file);
    this.secrets = secrets;
    String text = FileOperations.read(file).orElse("");
    endsMidLine = !text.isEmpty() && !text.endsWith("\n");
    text.lines().flatMap(line -> Json.parse(line).stream()).forEach(this::apply);
  }

  /**
   * Returns the latest start entry, with the workflow, its input and the answer mode. It is empty
   * if a crash cut off the first write.
   */
  synchronized Json startEntry() {
    return startEntry;
  }

  /**
   * Returns the requests that were last handed out and have no answer yet. Each has a key, a kind
   * and a hash. A question also has its options and its stored prompt.
   */
  synchronized List<Json> openRequests() {
    return openRequests;
  }

  synchronized boolean hasKey(String key) {
    return openRequests.stream().anyMatch(request -> request.string("key").equals(key))
        || results.keySet().stream().anyMatch(stored -> stored.startsWith(key + "\0"));
  }

  synchronized List<String> keysWithResults() {
    return results.keySet().stream()
        .map(stored -> stored.substring(0, stored.indexOf('\0')))
        .distinct()
        .toList();
  }

  synchronized boolean hasResults() {
    return !results.isEmpty();
  }

  synchronized Optional<Json> result(String key, String hash) {
    return Optional.ofNullable(results.get(key + "\0" + hash));
  }

  ReplyInbox inbox() {
    return inbox;
  }

  /** Like {@link #result}, but also accepts a reply that is waiting in the inbox. */
  synchronized Optional<Json> resultOrPosted(String key, String hash) {
    return result(key, hash)
        .or(() -> inbox.take(key, text -> recordResult(key, hash, new Json().put("text", text))));
  }

  synchronized Map<String, String> lastAnswers() {
    return Map.copyOf(lastAnswers);
  }

  synchronized boolean lackedFreshContext(String keyPrefix) {
    return sameContext.entrySet().stream()
        .anyMatch(entry -> entry.getValue() && entry.getKey().startsWith(keyPrefix));
  }

  synchronized void recordStart(Json details) {
    append(Json.withFormatVersion().put("entry", "start").putAll(details));
  }

  /** Stores a result, and returns it as a later run will read it. */
  synchronized Json recordResult(String key, String hash, Json result) {
    return append(
            new Json()
                .put("entry", "result")
                .put("key", key)
                .put("hash", hash)
                .put("result", result))
        .object("result");
  }

  synchronized void forget(String key) {
    append(new Json().put("entry", "forget").put("key", key));
  }

  synchronized void erase(String key) {
    forget(key);
    FileOperations.write(
        file,
        FileOperations.read(file)
            .orElse("")
            .lines()
            .filter(
                line ->
                    Json.parse(line).filter(entry -> !entry.string("key").equals(key)).isPresent())
            .collect(joining("\n", "", "\n")));
  }

  synchronized void recordOpenRequests(List<PendingFlowRequest> requests) {
    List<Json> brief =
        requests.stream()
            .map(
                request ->
                    new Json()
                        .put("key", request.key())
                        .put("kind", request.kind())
                        .put("hash", request.hash())
                        .put(
                            FreshSubagentRequirement.WANTED,
                            request.details().raw(FreshSubagentRequirement.WANTED))
                        .putAll(
                            request.kind() == PendingFlowRequest.Kind.QUESTION
                                ? request
                                    .json()
                                    .put("prompt", request.storedPrompt())
                                    .put(
                                        "items", request.items().isEmpty() ? null : request.items())
                                    .map(secrets::hide)
                                : new Json()))
            .toList();
    if (!brief.toString().equals(openRequests.toString())) {
      append(new Json().put("entry", "waiting").put("requests", brief));
    }
  }

  private Json append(Json entry) {
    Json stored = Json.parse(entry.map(this::hide).toString()).orElseThrow();
    CrashPoint.haltIfSelected("journal.before");
    boolean needsLineFeed = endsMidLine;
    endsMidLine = true;
    FileOperations.append(file, (needsLineFeed ? "\n" : "") + stored + "\n");
    endsMidLine = false;
    CrashPoint.haltIfSelected("journal.after");
    apply(stored);
    return stored;
  }

  // The path of an existing file is stored unchanged, even if it contains a secret. It must still
  // work when the flow resumes, and the file system already shows it.
  private String hide(String text) {
    String hidden = secrets.hide(text);
    return !hidden.equals(text)
            && FileOperations.tryResolve(Path.of(""), text)
                .filter(Path::isAbsolute)
                .filter(Files::exists)
                .isPresent()
        ? text
        : hidden;
  }

  private void apply(Json entry) {
    String key = entry.string("key");
    switch (entry.string("entry")) {
      case "start" -> {
        FormatVersion.require(String.valueOf(entry.number("tenon")), file.toString(), 1);
        startEntry = entry;
      }
      case "result" -> {
        results.put(key + "\0" + entry.string("hash"), entry.object("result"));
        if (entry.object("result").has("text")) {
          lastAnswers.put(key, entry.object("result").string("text"));
          sameContext.put(key, entry.object("result").flag(FreshSubagentRequirement.LACKED));
        }
        openRequests =
            openRequests.stream().filter(request -> !request.string("key").equals(key)).toList();
      }
      case "forget" -> {
        results.keySet().removeIf(stored -> stored.startsWith(key + "\0"));
        lastAnswers.remove(key);
        sameContext.remove(key);
      }
      case "waiting" -> openRequests = entry.objects("requests");
      default -> {}
    }
  }
}
