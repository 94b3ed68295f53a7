package dev.tenon.project.config;

import dev.tenon.text.Yaml;
import java.util.Locale;
import java.util.Optional;

/**
 * The config's {@code language} section, with the languages named as prompts show them. A language
 * that is not set is "".
 *
 * @param conversation the language of messages to the user
 * @param documents the language of the files that are written
 */
public record LanguageSettings(String conversation, String documents) {
  /**
   * Whether a prompt must name the languages. Prompts are in English, so replies are in English by
   * default.
   */
  public boolean isCustomized() {
    return isConversationCustomized() || !isDefault(documents);
  }

  public boolean isConversationCustomized() {
    return !isDefault(conversation);
  }

  // A regional English such as en-GB is not the default, because it asks for a certain spelling.
  private static boolean isDefault(String language) {
    return language.matches("(?i)|English(?: \\(en\\))?");
  }

  static LanguageSettings read(Yaml yaml) {
    return new LanguageSettings(read(yaml, "conversation"), read(yaml, "documents"));
  }

  private static String read(Yaml yaml, String key) {
    return yaml.value(
            key,
            "a language's code or name, such as de, pt-BR or Japanese",
            LanguageSettings::named)
        .orElse("");
  }

  private static Optional<String> named(String written) {
    String text = written.strip();
    if (text.matches("[a-zA-Z]{2}(?:[-_]\\w{2,4}){0,2}")) {
      String name = Locale.forLanguageTag(text.replace('_', '-')).getDisplayName(Locale.ENGLISH);
      return Optional.of(
          name.isEmpty() || name.equalsIgnoreCase(text) ? text : name + " (" + text + ")");
    }
    return Optional.of(text)
        .filter(name -> name.matches("\\p{L}[\\p{L}\\p{M}\\p{N} (),'_-]{1,59}"));
  }
}
