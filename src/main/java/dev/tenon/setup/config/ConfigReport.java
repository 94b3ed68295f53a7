package dev.tenon.setup.config;

import dev.tenon.project.Project;
import dev.tenon.project.config.Config;
import dev.tenon.system.Json;
import dev.tenon.text.Yaml;
import dev.tenon.workflow.Report;
import dev.tenon.workflow.ReportPage;
import dev.tenon.workflow.ReportPage.Tone;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Settings as they hold in a project, each with where it comes from. */
public final class ConfigReport implements Report {
  private static final int WIDEST_VALUE = 30;

  private final ConfigKey asked;
  private final List<EffectiveConfig> settings;
  private final List<String> warnings;

  /** Without a key, it has all settings. */
  public ConfigReport(Project project, @Nullable String key) {
    this.asked = key == null ? ConfigKey.root() : ConfigKey.named(key);
    Yaml written = project.settings();
    Config config = Config.read(written);
    this.settings =
        asked
            .leaves(section -> section.holder(written).section(section.name()).keys())
            .map(configKey -> EffectiveConfig.of(configKey, written, config))
            // An agent has many keys, of which few apply to its kind.
            .filter(
                one ->
                    one.isSet()
                        || key != null
                        || !one.configKey().path().get(0).matches("agents|roles"))
            .toList();
    this.warnings =
        config.unknownKeys().stream().map(unknown -> unknown + "; " + unknown.remedy()).toList();
  }

  @Override
  public Json json() {
    return (asked.isSection()
            ? new Json().put("settings", Json.each(settings, EffectiveConfig::json))
            : settings.get(0).json())
        .put("warnings", warnings);
  }

  @Override
  public void describe(ReportPage page) {
    if (!asked.isSection()) {
      Object value = settings.get(0).value();
      (value instanceof List<?> items ? items.stream() : Stream.ofNullable(value))
          .forEach(line -> page.verbatim().line(line.toString()));
      return;
    }
    int width = settings.stream().mapToInt(one -> one.configKey().key().length()).max().orElse(0);
    for (EffectiveConfig one : settings) {
      Object value = one.value();
      page.add(
              one.isSet() ? Tone.STRONG : Tone.PLAIN,
              ReportPage.padded(one.configKey().key(), width + 2))
          .add(ReportPage.padded(value == null ? "-" : EffectiveConfig.shown(value), WIDEST_VALUE))
          .line(Tone.FAINT, "  " + one.origin());
    }
    if (settings.isEmpty()) {
      page.line("Nothing is set under " + asked.key() + ".");
    }
    page.next("tenon config set KEY VALUE");
  }

  /** One value stands alone on standard output, for scripts. */
  @Override
  public List<String> asides() {
    return Stream.concat(
            settings.stream()
                .filter(one -> !asked.isSection())
                .map(one -> one.value() == null ? "(not set)" : "(" + one.origin() + ")"),
            warnings.stream())
        .toList();
  }
}
