package dev.tenon.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EnvironmentSecretsTest {
  private static final String TOKEN = "tok-0123456789";
  private static final EnvironmentSecrets SECRETS = secrets("API_TOKEN", TOKEN);

  private static EnvironmentSecrets secrets(String name, String value) {
    return new EnvironmentVariables(Map.of(name, value)).secrets();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "KEYCLOAK_URL=http://localhost:8080",
        "KEYCLOAK_REALM=my-shop-dev",
        "KEYCLOAK_CLIENT_ID=0b9e7f7c-52a1-4c0e-9d55-0f1c2a3b4c5d",
        "KEYBOARD_LAYOUT=de-latin1",
        "TOKENIZER_MODEL=bert-base-uncased",
        "CHAOS_MONKEY=enabled-in-ci",
        "OAUTH_TOKEN_URL=https://login.example.com/0b9e7f7c-52a1-4c0e-9d55-0f1c2a3b4c5d/oauth2/token",
        "TOKEN_SERVICE=http://localhost:9000/token",
        "API_KEY_HEADER=X-Api-Key",
        "AWS_SECRET_NAME=prod/shop/database",
        "PASSWORD_HASH_ALGORITHM=argon2id",
        "PASSWORD_STORE_DIR=~/.password-store",
        "GOOGLE_APPLICATION_CREDENTIALS=config/service-account.json",
        "SSH_KEY=C:\\Users\\me\\id_ed25519",
        "ANDROID_KEYSTORE=release.keystore",
        "CACHE_KEY=linux-node-20",
        "SONAR_PROJECT_KEY=acme_shop",
        "STRIPE_PUBLISHABLE_KEY=pk_test_a1B2c3D4e5F6g7H8i9",
        "NEXT_PUBLIC_MAPS_KEY=a1B2c3D4e5F6g7H8i9",
        "GIT_CONFIG_KEY_0=safe.directory",
        "DB_PASSWORD=postgres",
        "DATABASE_URL=postgres://shop:dev_password@localhost/shop"
      })
  void anOrdinaryValueIsNoSecret(String variable) {
    String[] parts = variable.split("=", 2);
    assertThat(secrets(parts[0], parts[1]).isEmpty()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "KEYCLOAK_ADMIN_PASSWORD=hunter2-hunter2",
        "KEYCLOAK_CLIENT_SECRET=hunter2-hunter2",
        "PGPASSWORD=hunter2-hunter2",
        "MYSQL_PWD=hunter2-hunter2",
        "KEYSTORE_PASS=hunter2-hunter2",
        "SECRET_KEY_BASE=hunter2-hunter2",
        "OPENAI_APIKEY2=hunter2-hunter2",
        "npm_config__authToken=hunter2-hunter2",
        "AWS_ACCESS_KEY_ID=AKIAQWERTYUIOPASDFGH",
        "VAULT_SECRET_ID=0b9e7f7c-52a1-4c0e-9d55-0f1c2a3b4c5d",
        "SECRET_HOOK_URL=https://hooks.example.com/a1B2c3D4e5F6g7H8i9",
        "TOKEN_STORE_URL=redis://:hunter2-hunter2@localhost",
        "DATABASE_URL=postgres://shop:a1B2c3D4e5F6g7H8i9@db.example.com/shop"
      })
  void aSecretIsHidden(String variable) {
    String[] parts = variable.split("=", 2);
    assertThat(secrets(parts[0], parts[1]).hide("is " + parts[1] + "."))
        .isEqualTo("is [hidden " + parts[0] + "].");
  }

  @Test
  void thePasswordOfAnAddressIsSecretAlsoAlone() {
    assertThat(
            secrets("DATABASE_URL", "postgres://shop:a1B2c3D4e5F6g7H8i9@db/shop")
                .variableNamesIn("a1B2c3D4e5F6g7H8i9"))
        .containsExactly("DATABASE_URL");
  }

  @Test
  void theBoilerplateOfAKeyFileIsNoSecret() {
    String pem = "-----BEGIN PRIVATE KEY-----\nMIIEvQ+BADANBgkq/hkiG9w0\n-----END PRIVATE KEY-----";
    assertThat(secrets("SIGNING_KEY", pem).hide(pem))
        .isEqualTo("-----BEGIN PRIVATE KEY-----\n[hidden SIGNING_KEY]\n-----END PRIVATE KEY-----");
    String json = "{\n  \"type\": \"service_account\",\n  \"private_key\": \"hunter2-hunter2\"\n}";
    assertThat(secrets("CLOUD_CREDENTIALS", json).hide(json))
        .isEqualTo(json.replace("hunter2-hunter2", "[hidden CLOUD_CREDENTIALS]"));
  }

  @Test
  void onlyTheExemptVariableIsShown() {
    EnvironmentSecrets secrets =
        new EnvironmentVariables(Map.of("A_KEY", "first-0000", "B_KEY", "second-0000"))
            .withExemptVariables(() -> List.of("A_KEY"))
            .secrets();
    assertThat(secrets.hide("first-0000 second-0000")).isEqualTo("first-0000 [hidden B_KEY]");
  }

  @Test
  void aFileGetsTheVariableForAValueAndForAPlaceholder() {
    assertThat(
            SECRETS.replaceWithVariables(
                TOKEN + " [hidden API_TOKEN]x [hidden UNSET_KEY] [hidden field] [hidden key]"))
        .isEqualTo("$API_TOKEN ${API_TOKEN}x $UNSET_KEY [hidden field] [hidden key]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      value = {
        "grep @ f | grep $API_TOKEN f",
        "grep '@' f | grep \"$API_TOKEN\" f",
        "curl -H 'Bearer @' 'x' | curl -H 'Bearer '\"$API_TOKEN\" 'x'",
        "node -e \"f('@')\" | node -e \"f('$API_TOKEN')\"",
        "The user's key @ isn't shown | The user's key $API_TOKEN isn't shown"
      })
  void aCommandStillExpandsTheVariable(String command, String expected) {
    assertThat(SECRETS.replaceWithShellVariables(command.replace("@", TOKEN))).isEqualTo(expected);
  }
}
