package dev.tenon.setup.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.tenon.agent.AgentFileLayout;
import dev.tenon.agent.BuiltInAgent;
import dev.tenon.project.config.Config;
import dev.tenon.system.FileOperations;
import dev.tenon.system.InputException;
import dev.tenon.text.Yaml;
import dev.tenon.text.YamlKeyEditor;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class ConfigSchemaTest {
  private static final String NAMED =
      "agents: { NAME: {} }\nroles: { NAME: {} }\nmcpServers: { NAME: {} }\n";

  private static List<ConfigKey> settings() {
    return ConfigKey.root().leafKeys(section -> List.of(ConfigKey.ANY)).toList();
  }

  private static String with(ConfigKey configKey, Object value) {
    return YamlKeyEditor.set(NAMED, "c", configKey.path(), value);
  }

  private static Config read(String text) {
    return Config.read(Yaml.parse(text, "c", 1));
  }

  private static List<String> complaints(Object config) {
    var mapper = new JsonMapper();
    return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
        .getSchema(mapper.readTree(ConfigKey.schemaText()))
        .validate(mapper.<JsonNode>valueToTree(config))
        .stream()
        .map(Object::toString)
        .toList();
  }

  private static Object load(String yaml) {
    return new Load(LoadSettings.builder().build()).loadFromString(yaml);
  }

  @Test
  void itHasExactlyTheKeysThatTheCodeReads() {
    Yaml yaml = Yaml.parse(NAMED, "c", 1);
    assertThat(Config.read(yaml).unknownKeys()).isEmpty();
    assertThat(settings().stream().map(ConfigKey::key))
        .containsExactlyInAnyOrderElementsOf(yaml.askedKeys());
  }

  @Test
  void itsDefaultsAreTheCodes() {
    for (ConfigKey configKey : settings()) {
      assertThat(configKey.schema().string("description")).as(configKey.key()).endsWith(".");
      Object value = configKey.schema().raw("default");
      if (value != null) {
        assertThat(read(with(configKey, value))).as(configKey.key()).isEqualTo(read(NAMED));
      }
    }
  }

  @Test
  void itsTypesAndChoicesAreTheCodes() {
    for (ConfigKey configKey : settings()) {
      for (String choice : configKey.schema().strings("enum")) {
        assertThat(read(with(configKey, choice)).unknownKeys()).isEmpty();
      }
      if (!configKey.hasType("string")) {
        assertThatThrownBy(() -> read(with(configKey, "word")))
            .as(configKey.key())
            .isInstanceOf(InputException.class);
      }
      String folder = configKey.key().startsWith("sandboxOptions.") ? "~/" : "";
      ThrowingCallable list = () -> read(with(configKey, List.of(folder + "a", folder + "b")));
      if (configKey.hasType("array")) {
        assertThatCode(list).as(configKey.key()).doesNotThrowAnyException();
      } else {
        assertThatThrownBy(list).as(configKey.key()).isInstanceOf(InputException.class);
      }
    }
    assertThat(ConfigKey.require("agents.x.like").schema().strings("enum"))
        .isEqualTo(BuiltInAgent.ALL.stream().map(BuiltInAgent::program).toList())
        .isEqualTo(ConfigKey.require("agents.x.events").schema().strings("enum"))
        .isSubsetOf(AgentFileLayout.names());
  }

  @Test
  void aValidatorAcceptsTheManualsExamplesAndFindsASlip() {
    for (String page : List.of("config", "agents")) {
      String text = FileOperations.read(Path.of("docs/guides", page + ".md")).orElseThrow();
      String example = text.split("```yaml\n", 2)[1].split("```", 2)[0];
      assertThat(complaints(load(example))).isEmpty();
    }
    assertThat(complaints(load("jbos: 2\nchecks: { weak: never }"))).hasSize(2);
  }
}
