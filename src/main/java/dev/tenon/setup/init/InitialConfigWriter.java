package dev.tenon.setup.init;

import dev.tenon.agent.AgentFileLayout;
import dev.tenon.detect.DetectedBaseBranch;
import dev.tenon.detect.DetectedProject;
import dev.tenon.feature.StoredScenarios;
import dev.tenon.project.Project;
import dev.tenon.project.ProjectFiles;
import dev.tenon.project.config.Config;
import dev.tenon.setup.agentfiles.InitRecord;
import dev.tenon.setup.agentfiles.PendingFileEdits;
import dev.tenon.system.FormatVersion;
import dev.tenon.system.InputException;
import dev.tenon.system.SafeNames;
import dev.tenon.system.Strings;
import dev.tenon.text.Yaml;
import dev.tenon.text.YamlKeyEditor;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Adds the detected and chosen settings to the config. A key that already exists is never changed,
 * even if its value is empty.
 */
final class InitialConfigWriter {
  static final String CONVERSATION = "language.conversation";
  static final String DOCUMENTS = "language.documents";

  private static final String FILE = ".tenon/config.yaml";
  private static final Pattern CONVERSATION_HINT =
      Pattern.compile(
          "(?i)\\b(?:respond|reply|answer|communicate|speak|talk)(?: (?:to|with) (?:me|the user))?(?: only| always)? in (\\p{L}+)");
  private static final Pattern DOCUMENTS_HINT =
      Pattern.compile("(?i)\\bwrite (?:all |the )?(?:docs|documents|documentation) in (\\p{L}+)");

  private InitialConfigWriter() {}

  /**
   * Returns the settings that the project has made for other tools. AI Factory's config takes
   * precedence over languages that are named in the agents' instructions.
   */
  static Map<String, Object> settingsFromOtherTools(ProjectSurvey survey) {
    var settings = new LinkedHashMap<>(survey.aiFactory().settings());
    Set<String> languages =
        Stream.of(Locale.getISOLanguages())
            .map(code -> Locale.forLanguageTag(code).getDisplayLanguage(Locale.ENGLISH))
            .collect(Collectors.toSet());
    for (String name :
        Stream.concat(AgentFileLayout.instructionFiles(), Stream.of("RULES.md")).toList()) {
      String text = ProjectFiles.read(survey.project(), name).orElse("");
      for (var hint :
          List.of(
              Map.entry(CONVERSATION, CONVERSATION_HINT), Map.entry(DOCUMENTS, DOCUMENTS_HINT))) {
        hint.getValue()
            .matcher(text)
            .results()
            .map(found -> found.group(1))
            .filter(languages::contains)
            .findFirst()
            .ifPresent(language -> settings.putIfAbsent(hint.getKey(), language));
      }
    }
    return settings;
  }

  /** Whether the key is set in the project's config or in the user's config. */
  static boolean isSet(Project project, String key) {
    return value(project, key).isPresent();
  }

  static Optional<String> value(Project project, String key) {
    return project.settings().parentOf(path(key)).string(leaf(key));
  }

  /** Adds the missing keys to the config, and returns those keys. */
  static List<String> addMissingKeys(
      PendingFileEdits edits, ProjectSurvey survey, InitChoices choices) {
    Project project = survey.project();
    DetectedProject detectedProject = survey.detected();
    String agent = choices.request().agent();
    var wanted = new LinkedHashMap<String, Object>();
    Optional.ofNullable(agent).ifPresent(name -> wanted.put("agent", name));
    Optional.of(gates(detectedProject))
        .filter(gates -> !gates.isEmpty())
        .ifPresent(gates -> wanted.put("gates", gates));
    // If init has run before and the config has gates, a missing set-up is the user's choice.
    boolean hasSettledGates =
        new InitRecord(edits).exists() && project.settings().keys().contains("gates");
    detectedProject
        .setupCommand()
        .filter(unused -> !hasSettledGates)
        .ifPresent(command -> wanted.put("worktree.setup", command));
    // If only `verify.url` is set, the user starts the server, so no server command is added.
    detectedProject
        .serverCommand()
        .filter(unused -> !isSet(project, "verify.url") && !StoredScenarios.anyNamesServer(project))
        .ifPresent(command -> wanted.put("verify.server", command));
    survey
        .base()
        .filter(DetectedBaseBranch::certain)
        .ifPresent(base -> wanted.put("branch.base", base.name()));
    wanted.putAll(choices.settings());

    String text = edits.read(FILE).orElse("tenon: " + FormatVersion.CURRENT + "\n");
    var filled = new ArrayList<String>();
    String name = edits.displayPath(FILE);
    for (var setting : wanted.entrySet()) {
      String key = setting.getKey();
      if (!Yaml.parse(text, name, 1).parentOf(path(key)).keys().contains(leaf(key))) {
        String longer = YamlKeyEditor.set(text, name, path(key), setting.getValue());
        if (isValid(longer)) {
          text = longer;
          filled.add(key);
        } else {
          edits.addNote(
              Strings.codeSpan(setting.getValue().toString())
                  + " is not a valid value for `"
                  + key
                  + "`. Set a value with `tenon config set "
                  + key
                  + " VALUE`.");
        }
      }
    }
    edits.write(FILE, text);
    if (agent != null
        && !filled.contains("agent")
        && !value(project, "agent").equals(Optional.of(agent))) {
      edits.addNote(
          "The config already names another agent, and Tenon kept that setting. To change it: tenon config set agent "
              + SafeNames.shellQuote(agent));
    }
    return filled;
  }

  private static List<Object> gates(DetectedProject detectedProject) {
    return detectedProject.commands().stream()
        .filter(command -> command.purpose().isGate())
        .map(InitialConfigWriter::gate)
        .toList();
  }

  private static Object gate(DetectedProject.Command command) {
    var limited = new LinkedHashMap<String, Object>();
    limited.put("run", command.text());
    limited.put("paths", command.paths());
    return command.paths().isEmpty() ? command.text() : limited;
  }

  /**
   * Whether the config can be read. A bad answer or imported value must not be written, because
   * every later command would then fail.
   */
  private static boolean isValid(String text) {
    try {
      var unused = Config.read(Yaml.parse(text, FILE, 1));
      return true;
    } catch (InputException invalid) {
      return false;
    }
  }

  private static List<String> path(String key) {
    return List.of(key.split("\\."));
  }

  private static String leaf(String key) {
    return key.substring(key.lastIndexOf('.') + 1);
  }
}
