package dev.tenon.project.config;

import dev.tenon.system.Durations;
import dev.tenon.text.Yaml;
import java.time.Duration;

/**
 * The config's {@code verify} section. A text that is not set is "".
 *
 * @param server the command that serves the app
 * @param url the app's address, in which {@code $PORT} stands for a free port that Tenon picks
 * @param tunnel a command that makes the app reachable from outside, and prints that address
 * @param startup how long the server may take to answer
 * @param browser the path of Chromium
 * @param driver the path of Chromium's WebDriver program
 */
public record VerifySettings(
    String server, String url, String tunnel, Duration startup, String browser, String driver) {
  static VerifySettings read(Yaml yaml) {
    return new VerifySettings(
        yaml.string("server").orElse(""),
        yaml.string("url").orElse(""),
        yaml.string("tunnel").orElse(""),
        yaml.value("startup", "a time such as 90s or 2m", Durations::parse)
            .orElse(Duration.ofMinutes(1)),
        yaml.string("browser").orElse(""),
        yaml.string("driver").orElse(""));
  }
}
